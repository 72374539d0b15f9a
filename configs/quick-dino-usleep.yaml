# DINO on a narrow U-Sleep, for two cores. Masked half seconds of the student's crops become noise.
extends: quick-dino.yaml
encoder: {type: usleep, levels: 5, filters: 6, kernel: 7}
task: {max_mask_rate: 0.3, global_lengths_s: [6, 10], local_lengths_s: [1, 2]}
training: {steps: 300, batch_size: 24, learning_rate: 0.003}
