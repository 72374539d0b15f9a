# Supervised EEGNet-8,2 on the 4 s after each cue of BCI Competition IV 2a or 2b. The classes are those that the files hold.
data:
  labels: {kind: events, window_s: 4}
preprocessing: {rate_hz: 125, high_pass_hz: 4, low_pass_hz: 40, notches_hz: [], scaling: z_score, reject_above_uv: null}
encoder: {type: eegnet}

evaluation:
  methods: [supervised]
  supervised: {steps: 1500, batch_size: 16, learning_rate: 0.003, augmentations: []}
