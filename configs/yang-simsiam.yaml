# SimSiam as Yang et al. 2023 run it.
extends: yang-contrawr.yaml
task:
  type: simsiam
  projector: false
  max_mask_rate: 0
  augmentations: [{type: one-of, choices: [mixed-noise, two-band-filter, rotate, flip-hemispheres]}]
