# SimSiam on the small transformer, for two cores.
extends: quick-simclr.yaml
task: {type: simsiam, min_mask_rate: 0.5, max_mask_rate: 0.9}
training: {steps: 800}
