# Rest against mental arithmetic, in EEG During Mental Arithmetic Tasks: 19 channels, and one class a recording from a manifest.
data:
  channels: [Fp1, Fp2, F3, F4, F7, F8, T3, T4, C3, C4, T5, T6, P3, P4, O1, O2, Fz, Cz, Pz]
  labels: {kind: recordings, classes: [rest, arithmetic], window_s: 5}
encoder: {type: transformer, preset: small, pooling: mean}

# The views are two channels of one window, which is too short to mask. Batches are not grouped: the class is a property of the
# whole recording.
task: {type: contrastive, window_s: 5, temperature: 0.1, max_mask_rate: 0, augmentations: []}
training: {steps: 1000, batch_size: 128, learning_rate: 0.002}
monitors: {up_to: {times: 1, windows: 512, viewed_windows: 128}}

# Rest lasts three times as long, so the classes are weighed equally. A recording's length is never used. The probe's penalty is
# not tuned, since some thirty training recordings are too few to choose one.
evaluation:
  methods: [linear]
  class_weights: true
