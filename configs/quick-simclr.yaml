# SimCLR on the small transformer, for two cores.
encoder: {type: transformer, preset: small}
task: {type: simclr, min_mask_rate: 0.5, max_mask_rate: 0.9}
training: {steps: 400, batch_size: 64}
monitors: {up_to: {times: 4, windows: 512, viewed_windows: 128}}
