# Temporal shuffling on StagerNet (Banville et al. 2021), a baseline of SeqCLR. The limits and the count of steps are ours.
preprocessing: {low_pass_hz: 30, scaling: z_score}
encoder: {type: stagernet}
task: {type: temporal-shuffling}
training: {steps: 50000, batch_size: 256, optimizer: adam, learning_rate: 0.0005, weight_decay: 0.001, tf32: true}
evaluation: {methods: [linear, knn]}
