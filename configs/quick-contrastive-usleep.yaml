# The contrastive task on a narrow U-Sleep, for two cores. Masked half seconds become noise.
encoder: {type: usleep, levels: 5, filters: 6, kernel: 7}
task: {type: contrastive, window_s: 10, max_mask_rate: 0.6}
training: {steps: 400, batch_size: 48, learning_rate: 0.005}
monitors: {up_to: {times: 4, windows: 512, viewed_windows: 128}}
