# Jäger 2023: the transformer on the samples themselves. The count of heads is ours.
extends: jaeger-convolution.yaml
encoder: {embedding: linear, width: 64, heads: 8}
