# Our recipe on a small transformer, for two cores. In code: PretrainingOptions.Recommended() and EvaluationOptions.Recommended.
encoder:
  type: transformer
  preset: small
  pooling: mean
  frame_s: 2
  hop_s: 1

task:
  type: contrastive
  temperature: 0.5
  min_mask_rate: 0.2
  max_mask_rate: 0.8
  spectrum_weight: 3
  augmentations: [amplitude-scale, narrow-lines, noise-floor, filter-edges]

training:
  steps: 1000
  batch_size: 128
  group_size: 32
  learning_rate: 0.002
  weight_decay: 0.5

evaluation:
  methods: [knn, linear, context]
  primary: context
  tune_within_training: true
  context: {subject_weight: 4, subject_weight_choices: [], balance: 0.5, divide_prior: true, fill_in_labels: true, adapt: true}
  budgets: {shares: [0.03, 0.1, 0.3]}

monitors: {up_to: {times: 4, windows: 512, viewed_windows: 128}}
