# Rest against mental arithmetic, in EEG During Mental Arithmetic Tasks: 19 channels, and one class a recording from a manifest.
# Rest lasts three times as long, so the classes are weighed equally; a recording's length is never used.
extends: quick.yaml
data:
  channels: [Fp1, Fp2, F3, F4, F7, F8, T3, T4, C3, C4, T5, T6, P3, P4, O1, O2, Fz, Cz, Pz]
  labels: {kind: recordings, classes: [rest, arithmetic], window_s: 5}
encoder: {frame_s: 1, hop_s: 0.5}
task: {window_s: 5, min_mask_rate: 0, max_mask_rate: 0.5}
training: {steps: 600}

evaluation:
  methods: [linear]
  primary: linear
  class_weights: true
  budgets: {shares: []}
