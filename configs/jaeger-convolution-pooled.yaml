# Jäger 2023: the convolutional embedding with pooling, the paper's best.
extends: jaeger-convolution.yaml
encoder: {embedding: pooled_convolution}
