# Jäger 2023: EEGNet's first block before the transformer, without downsampling.
extends: jaeger-brainbert.yaml
encoder: {embedding: convolution}
evaluation: {methods: [per_token]}
