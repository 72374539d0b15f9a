# Masked pretraining of Jäger's pooled convolutional variant, small enough for two cores, on the same motor imagery.
extends: mi-eegnet.yaml
encoder: {type: brainbert, embedding: pooled_convolution, layers: 1, width: 32, heads: 2, feed_forward: 64, dropout: 0}
task: {type: brainbert, window_s: 8}
training: {steps: 600, batch_size: 16, learning_rate: 0.003}
monitors: {times: 2, windows: 128, viewed_windows: 32}

evaluation:
  methods: [per_token, linear, finetune]
  primary: finetune
  per_token: {steps: 500}
  finetune: &labels {steps: 1000, batch_size: 16, learning_rate: 0.003, augmentations: []}
  supervised: *labels
