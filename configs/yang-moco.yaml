# MoCo as Yang et al. 2023 run it, but with a queue that advances.
extends: yang-contrawr.yaml
task:
  type: moco
  temperature: 0.5
  queue_size: 4096
  momentum: 0.9995
  max_mask_rate: 0
  augmentations: [{type: one-of, choices: [mixed-noise, two-band-filter, rotate, flip-hemispheres]}]
