# The contrastive recipe of the Beacon Biosignals thesis: 5.3M parameters, 200,000 steps at batch 1,024. It needs a GPU.
# The thesis does not give the scaling's scope, dropout, the temperature or the decay; docs/methods.md lists our choices.
preprocessing:
  scaling: z_score

encoder:
  type: transformer
  preset: base
  dropout: 0.1
  log_spectrum: false

task:
  type: contrastive
  temperature: 0.2
  min_mask_rate: 0
  max_mask_rate: 0.95
  augmentations: []

training:
  steps: 200000
  batch_size: 1024
  learning_rate: 0.001
  warmup_share: 0.1
  weight_decay: 0.0001
  checkpoint_every: 2000
  tf32: true

monitors: {up_to: {times: 40, windows: 25600, viewed_windows: 1024, views: 10}}

evaluation:
  methods: [knn, linear, finetune]
  primary: finetune
  finetune: {steps: 10000, batch_size: 1024, learning_rate: 0.00005, weight_decay: 0.0001, tf32: true}
  supervised: {steps: 10000, batch_size: 2048, learning_rate: 0.001, weight_decay: 0.0001, tf32: true}
