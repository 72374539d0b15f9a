# BYOL as Yang et al. 2023 run it, but in both directions, and with a momentum that rises to 1.
extends: yang-contrawr.yaml
task:
  type: byol
  momentum: 0.9995
  batch_norm: false
  max_mask_rate: 0
  augmentations: [{type: one-of, choices: [mixed-noise, two-band-filter, rotate, flip-hemispheres]}]
