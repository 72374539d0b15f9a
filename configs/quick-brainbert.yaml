# BrainBERT's masking on a small transformer, for two cores. Sleep stages differ in their mean spectrum, so the bins keep it.
encoder: {type: brainbert, layers: 2, width: 64, heads: 4, feed_forward: 128, dropout: 0, hop_s: 0.5, standardize_bins: false}
task: {type: brainbert, start_probability: 0.15}
training: {steps: 900, batch_size: 32, learning_rate: 0.002}
monitors: {up_to: {times: 4, windows: 512, viewed_windows: 128}}
