# Jäger 2023: the convolutional embedding without a transformer.
extends: jaeger-convolution.yaml
encoder: {layers: 0}
