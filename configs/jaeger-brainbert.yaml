# Jäger 2023: BrainBERT adapted to motor imagery, on runs 4, 8 and 12 of the EEG Motor Movement/Imagery Dataset.
data:
  labels: {kind: events, rename: {T1: left, T2: right}, offset_s: -2, window_s: 8}
preprocessing: {rate_hz: 160, high_pass_hz: null, low_pass_hz: null, notches_hz: [], scaling: none, reject_above_uv: null}
# A share of the subjects is drawn; docs/papers.md says how to name the paper's first 85.
split: {test_share: 0.2, validation_share: 0.03}
encoder: {type: brainbert, embedding: stft, channel_pooling: join}
task: {type: brainbert, window_s: 8, count_all_large: true}
# The rate ends where BrainBERT's does, at 0.99^100 of its peak, but gets there along a cosine.
training: {steps: 200000, batch_size: 256, optimizer: lamb, learning_rate: 0.0001, weight_decay: 0, warmup_share: 0.025, final_rate_share: 0.366, clip_norm: 1, tf32: true}

evaluation:
  methods: [per_channel]
  per_token: {steps: 1000, learning_rate: 0.0001}
