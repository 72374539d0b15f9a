# SeqCLR's main experiment: pretrain once on a manifest of several data sets, then evaluate on each with its own montage.
# Pretraining takes single channels, so the data sets need none in common. Each evaluation joins those of its own recordings.
extends: seqclr-convolutional.yaml
encoder: {channel_pooling: average}
evaluation:
  features: {channel_pooling: join}
