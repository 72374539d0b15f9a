# SimCLR as Yang et al. 2023 run it: ContraWR's encoder, augmentations and training.
extends: yang-contrawr.yaml
task:
  type: simclr
  temperature: 1
  max_mask_rate: 0
  augmentations: [{type: one-of, choices: [mixed-noise, two-band-filter, rotate, flip-hemispheres]}]
