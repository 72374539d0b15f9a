# Masked pretraining of Jäger's pooled convolutional variant, small enough for two cores, on the same motor imagery. The masks,
# the decoder, the optimiser and the embedding of eight parts, one for each second of a trial, are ours.
extends: mi-eegnet.yaml

encoder:
  type: brainbert
  embedding: pooled_convolution
  layers: 1
  width: 32
  heads: 2
  feed_forward: 64
  dropout: 0
  convolution_dropout: 0
  pooled_parts: 8

task:
  type: brainbert
  window_s: 8
  start_probability: 0.01
  min_time_width: 16 # two tokens, and a cycle of the mu rhythm
  max_time_width: 48
  row_start_probability: 0.3
  max_row_width: 4
  decode_samples: true

training: {steps: 300, batch_size: 16, learning_rate: 0.01, weight_decay: 1}
monitors: {up_to: {times: 2, windows: 128, viewed_windows: 32}}

evaluation:
  methods: [per_token, linear, finetune]
  primary: finetune
  linear: {c: 0.01}
  per_token: {steps: 500}
  finetune: &labels {steps: 1000, batch_size: 16, learning_rate: 0.003, augmentations: []}
  supervised: *labels
