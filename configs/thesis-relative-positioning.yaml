# The thesis's baseline: relative positioning on its 3-layer CNN, for 300 steps of Adam. The batch size and the limits are ours.
preprocessing: {scaling: z_score}
encoder: {type: thesis-cnn}
task: {type: relative-positioning, near_s: 240, far_s: 900}
training: {steps: 300, batch_size: 1024, optimizer: adam, learning_rate: 0.001, warmup_share: 0, final_rate_share: 1, weight_decay: 0, clip_norm: null}
