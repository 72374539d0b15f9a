# Jäger 2023: the convolutional embedding with a stride.
extends: jaeger-convolution.yaml
encoder: {embedding: strided_convolution}
