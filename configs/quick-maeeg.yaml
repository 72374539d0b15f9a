# MAEEG on a narrow network, for two cores. Features come from the convolutions, as in the paper's frozen evaluation.
encoder: {type: bendr, filters: 32, layers: 2, heads: 4, feed_forward: 128, dropout: 0, pool_spread: true}
task: {type: maeeg, mask_rate: 0.5, mask_chunks: 5}
training: {steps: 800, batch_size: 32, learning_rate: 0.002, weight_decay: 0.01}
monitors: {times: 4, windows: 512, viewed_windows: 128}
