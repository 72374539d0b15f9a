# MAEEG on a narrow network, for two cores. The loss follows the signal's power, so a gentle high-pass keeps slow waves from being
# all that is rebuilt.
preprocessing: {high_pass_hz: 3, filter_order: 1}
encoder: {type: bendr, filters: 32, layers: 1, heads: 4, feed_forward: 128, dropout: 0, pool_spread: true}
task: {type: maeeg, mask_rate: 0.25, mask_chunks: 5}
training: {steps: 600, batch_size: 32, learning_rate: 0.003, weight_decay: 0.01}
monitors: {times: 4, windows: 512, viewed_windows: 128}
