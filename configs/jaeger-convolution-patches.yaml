# Jäger 2023: a vision transformer on patches of the filtered signal.
extends: jaeger-stft-patches.yaml
encoder: {embedding: convolution_patches}
