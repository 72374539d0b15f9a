# Every setting, as EegFoundation resolved it.
seed: 0
data:
  channels: [C3-M2]
  any_reference: false
  unit: null
  channel_units: {}
  arrays:
    rate_hz: null
    channel_names: []
  label_files:
    codes: null
    map: {}
    epoch_s: 30
    column: null
  weights: {}
  trim_wake_minutes: null
  strict: false
  labels:
    kind: epochs
    classes: []
    rename:
      'Sleep stage W': '0'
      'Sleep stage 1': '1'
      'Sleep stage 2': '2'
      'Sleep stage 3': '3'
      'Sleep stage R': '4'
    otherwise: null
    window_s: 30
    offset_s: 0
    numeric: true
preprocessing:
  rate_hz: 32
  high_pass_hz: 0.4
  low_pass_hz: 15
  filter_order: 4
  notches_hz: [50, 60, 62.5]
  notch_q: 30
  scaling: robust
  clip: 20
  reject_above_uv: 1000
  reject_flat_s: 5
split:
  train_subjects: [sim001]
  validation_subjects: []
  test_subjects: [sim002]
  test_share: 0.2
  validation_share: 0.1
  train_share: 1
  disjoint: false
  pretrain_recordings: null
  seed: null
encoder:
  type: transformer
  preset: base
  layers: 2
  width: 8
  heads: 2
  feed_forward: 8
  dropout: 0
  pooling: cls
  norm: pre
  activation: gelu
  frame_s: 1
  hop_s: 0.5
  log_spectrum: true
  feature_layer: 1
  channel_pooling: average
task:
  type: contrastive
  temperature: 0.2
  spectrum_weight: 0
  min_mask_rate: 0
  max_mask_rate: 0.95
  augmentations:
  - type: amplitude-scale
    max_gain: 2
  window_s: 30
training:
  steps: 4
  batch_size: 4
  micro_batch_size: null
  group_size: null
  precision: float32
  tf32: false
  optimizer: adamw
  custom_optimizer: null
  lamb:
    bias_correction: false
    max_weight_norm: 10
  learning_rate: 0.001
  warmup_share: 0.1
  final_rate_share: 0
  schedule: null
  beta1: 0.9
  beta2: 0.999
  weight_decay: 0.0001
  final_weight_decay: null
  head_weight_decay: null
  clip_norm: 3
  checkpoint_every: 2
  keep_checkpoints: 3
monitors:
  times: 0
  windows: 1024
  viewed_windows: 256
  views: 4
  up_to:
    times: 10
    windows: 1024
    viewed_windows: 256
    views: 4
  collapse_rank: 5
  custom: []
evaluation:
  methods: [linear]
  classifiers: []
  primary: null
  allow_overlap: false
  seeds: 1
  budgets:
    recordings: []
    subjects: []
    shares: []
  folds: null
  leave_one_dataset_out: false
  class_weights: false
  tune_within_training: false
  eye_channels: []
  features:
    layer: null
    channel_pooling: null
    montage: []
  knn:
    k: 20
    k_choices: [10, 100, 200]
    temperature: 0.07
  linear:
    c: 1
    c_choices: [0.1, 0.01, 0.001]
    c_choices_within_training: [0.1, 0.03, 0.01, 0.003, 0.001, 0.0003, 0.0001]
    max_iterations: 500
  linear_sgd:
    steps: 1000
    batch_size: 256
    optimizer: sgd
    learning_rate: 0.03
    warmup_share: 0.1
    weight_decay: 0
  per_token:
    steps: 1000
    batch_size: 64
    optimizer: adamw
    learning_rate: 0.01
    warmup_share: 0.1
    weight_decay: 0.0001
  context:
    subject_weight: 2
    subject_weight_choices: [20, 200]
    smoothing: 0.3
    balance: 0
    divide_prior: false
    fill_in_labels: false
    adapt: false
  finetune:
    augmentations:
    - type: amplitude-scale
      max_gain: 2
    sequence_length: 1
    balance_classes: false
    unfreeze_share: 0
    freeze_encoder: false
    validations: 10
    patience: 5
    steps: 1000
    batch_size: 128
    micro_batch_size: null
    group_size: null
    precision: float32
    tf32: false
    optimizer: adamw
    custom_optimizer: null
    lamb:
      bias_correction: false
      max_weight_norm: 10
    learning_rate: 5.0E-05
    warmup_share: 0.1
    final_rate_share: 0
    schedule: null
    beta1: 0.9
    beta2: 0.999
    weight_decay: 0.0001
    final_weight_decay: null
    head_weight_decay: null
    clip_norm: 3
    checkpoint_every: 500
    keep_checkpoints: 3
  supervised:
    augmentations:
    - type: amplitude-scale
      max_gain: 2
    sequence_length: 1
    balance_classes: false
    unfreeze_share: 0
    freeze_encoder: false
    validations: 10
    patience: 5
    steps: 1000
    batch_size: 128
    micro_batch_size: null
    group_size: null
    precision: float32
    tf32: false
    optimizer: adamw
    custom_optimizer: null
    lamb:
      bias_correction: false
      max_weight_norm: 10
    learning_rate: 0.001
    warmup_share: 0.1
    final_rate_share: 0
    schedule: null
    beta1: 0.9
    beta2: 0.999
    weight_decay: 0.0001
    final_weight_decay: null
    head_weight_decay: null
    clip_norm: 3
    checkpoint_every: 500
    keep_checkpoints: 3
