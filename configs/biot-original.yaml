# BIOT's own encoder and objective (Yang, Westover and Sun 2023), as its code has them. The count of steps is ours.
preprocessing: {rate_hz: 200, high_pass_hz: null, low_pass_hz: null, notches_hz: [], scaling: none}
encoder: {type: biot, original: true, attention: kernel, pooling: mean, log_spectrum: false, dropout: 0.2}
task: {type: biot, window_s: 10}
training: {steps: 100000, batch_size: 1024, optimizer: adam, learning_rate: 0.0001, weight_decay: 0.00001, warmup_share: 0, final_rate_share: 1, clip_norm: null, tf32: true}
