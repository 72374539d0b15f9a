# The thesis's largest run: 25M parameters. The shape is ours.
extends: thesis-contrastive.yaml
encoder: {preset: large}
