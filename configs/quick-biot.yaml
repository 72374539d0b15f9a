# BIOT's kernelised attention and its own objective, for two cores. Short windows make a thinned view hard enough to learn from.
encoder: {type: biot, preset: small, attention: kernel, pooling: mean}
task: {type: biot, window_s: 6, augmentations: [amplitude-scale]}
training: {steps: 900, batch_size: 64}
monitors: {up_to: {times: 4, windows: 512, viewed_windows: 128}}
