# A small CBraMod that rebuilds masked patches, for two cores. It takes any montage; the sizes and the optimiser are ours.
encoder: {type: cbramod, preset: small, patch_samples: 100, filters: 20, dropout: 0}
task: {type: masked-patches, window_s: 4}
training: {steps: 600, batch_size: 8, learning_rate: 0.003, weight_decay: 0.05}
monitors: {up_to: {times: 2, windows: 128, viewed_windows: 32}}
