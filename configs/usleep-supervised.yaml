# The original U-Sleep (Perslev et al. 2021) as a supervised stager: sequences of 35 epochs, classes drawn evenly, AMSGrad.
# The authors give it one EEG and one EOG channel; name them in data.channels. Their rate of 1e-7 suits very long runs; the
# count of steps is ours.
preprocessing: {rate_hz: 128, high_pass_hz: null, low_pass_hz: null, notches_hz: [], scaling: robust, clip: 20}
encoder: {type: usleep, variant: original}

evaluation:
  methods: [supervised]
  supervised:
    steps: 1000000
    batch_size: 64
    sequence_length: 35
    balance_classes: true
    optimizer: amsgrad
    learning_rate: 1e-7
    warmup_share: 0
    final_rate_share: 1
    weight_decay: 0
    clip_norm: null
    tf32: true
    augmentations: [replace-with-noise]
