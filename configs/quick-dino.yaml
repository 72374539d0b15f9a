# DINO on the small transformer, for two cores.
encoder: {type: transformer, preset: small}

task:
  type: dino
  hidden_width: 128
  bottleneck_width: 32
  prototypes: 128
  momentum: 0.97
  augmentations: [amplitude-scale]

training: {steps: 600, batch_size: 32, learning_rate: 0.001, weight_decay: 0.004, final_weight_decay: 0.4}
monitors: {up_to: {times: 4, windows: 512, viewed_windows: 128}}
