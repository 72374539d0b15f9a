# BIOT's kernelised attention and its own objective, for two cores.
encoder: {type: biot, preset: small, attention: kernel, pooling: mean}
task: {type: biot, window_s: 15, augmentations: [amplitude-scale]}
training: {steps: 300, batch_size: 64}
monitors: {times: 4, windows: 512, viewed_windows: 128}
