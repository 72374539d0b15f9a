# Jäger 2023: a vision transformer on patches of the spectrogram.
extends: jaeger-convolution.yaml
encoder: {embedding: stft_patches, layers: 4, width: 16, heads: 4}
