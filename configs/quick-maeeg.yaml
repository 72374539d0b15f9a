# MAEEG on a narrow network, for two cores. Two things are ours: the band-power term, since the paper's loss teaches little about
# power, and features from the first four convolutions, where the paper takes the last.
encoder: {type: bendr, filters: 32, layers: 2, heads: 4, feed_forward: 128, dropout: 0, pool_spread: true, pooled_convolutions: 4}
task: {type: maeeg, mask_rate: 0.25, mask_chunks: 5, band_power_weight: 10}
training: {steps: 600, batch_size: 16, learning_rate: 0.006, weight_decay: 0.01}
monitors: {up_to: {times: 4, windows: 512, viewed_windows: 128}}
evaluation:
  linear: {c: 0.01}
