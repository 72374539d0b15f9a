# A small transformer and a short contrastive run, for two cores.
encoder:
  type: transformer
  preset: small

task:
  type: contrastive
  min_mask_rate: 0.35
  max_mask_rate: 0.9

training:
  steps: 500
  batch_size: 128
  learning_rate: 0.001

evaluation:
  methods: [knn, linear, context]
  primary: context
  budgets: {shares: [0.03, 0.1, 0.3]}

monitors: {times: 4, windows: 512, viewed_windows: 128}
