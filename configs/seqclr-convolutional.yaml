# SeqCLR (Mohsenvand et al. 2020) with its convolutional encoder. The optimiser and the counts of steps are ours.
# For its frozen figures, set freeze_encoder under evaluation.finetune and evaluation.supervised.
preprocessing: {rate_hz: 200, high_pass_hz: 0.3, low_pass_hz: 80, filter_order: 5, notches_hz: [], reject_above_uv: 500, scaling: none}
encoder: {type: seqclr, variant: convolutional, channel_pooling: join}
task: {type: seqclr, window_s: 20, temperature: 0.05}
training: {steps: 100000, batch_size: 1000, micro_batch_size: 100, optimizer: adam, learning_rate: 0.001, weight_decay: 0.0001, tf32: true}

evaluation:
  methods: [finetune]
  budgets: {shares: [0.01, 0.1, 0.5]}
  finetune: &labels {steps: 15000, batch_size: 64, optimizer: adam, learning_rate: 0.0001, augmentations: []}
  supervised: {<<: *labels, learning_rate: 0.001}
