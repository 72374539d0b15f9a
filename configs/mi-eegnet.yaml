# Supervised EEGNet-8,2 on imagined left and right fists, in runs 4, 8 and 12 of the EEG Motor Movement/Imagery Dataset.
data:
  labels: {kind: events, rename: {T1: left, T2: right}, offset_s: -2, window_s: 8}
preprocessing: {rate_hz: 160, high_pass_hz: null, low_pass_hz: null, notches_hz: [], scaling: z_score, reject_above_uv: null}
encoder: {type: eegnet}

evaluation:
  methods: [supervised]
  eye_channels: [F7, F8] # their slow difference, probably gaze, gives the class away
  supervised: {steps: 1500, batch_size: 16, learning_rate: 0.003, augmentations: []}
