# BENDR as the MAEEG paper runs it: its small network on 30 s windows, with noise in place of masked tokens.
extends: maeeg-30s.yaml
task: {type: bendr, window_s: 30, mask_with_noise: true}
training: {optimizer: adam, learning_rate: 0.00002, beta2: 0.98, warmup_share: 0.05}
