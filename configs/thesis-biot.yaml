# The thesis's multi-channel baseline in its final form. Its first had attention: linformer, layers: 6 and pooling: mean.
extends: thesis-contrastive.yaml
encoder: {type: biot, attention: softmax, dropout: 0.1, log_spectrum: false}
