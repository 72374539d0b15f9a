# ContraWR+ as Yang et al. 2023 run it on Sleep-EDF: unfiltered microvolts at 100 Hz, and the paper's settings.
# For ContraWR set task.world to mean; for AVG-KNN-TopX, to nearest, with task.k.
# Sleep-EDF's channels lie on the midline, so flip-hemispheres leaves them as they are, here and in the other yang-* configs.
preprocessing: {high_pass_hz: null, low_pass_hz: null, notches_hz: [], scaling: none, reject_above_uv: null}
split: {disjoint: true, train_share: 0.05, test_share: 0.05, validation_share: 0}
encoder: {type: contrawr-cnn}
task: {type: contrawr, world: weighted, sigma: 2, margin: 0.2, temperature: 2}

training:
  tf32: true
  steps: 146000 # 100 passes over nine tenths of Sleep-EDF's 415,000 epochs
  batch_size: 256
  optimizer: adam
  learning_rate: 0.0002
  warmup_share: 0
  final_rate_share: 1
  weight_decay: 0.0001
  clip_norm: null

evaluation:
  methods: [linear, knn, supervised]
  supervised:
    {steps: 8000, batch_size: 256, optimizer: adam, learning_rate: 0.0002, warmup_share: 0, final_rate_share: 1, clip_norm: null, augmentations: []}
