# MAEEG (Chien et al. 2022) at its best setting: 100 s windows, three quarters masked in one run. The optimiser and its steps are ours.
# This gives the paper's frozen evaluation. For its fine-tuned one, set encoder.feature_layer to 2 and evaluation.methods to finetune.
preprocessing: {scaling: z_score}
encoder: {type: bendr, feature_layer: 0}
task: {type: maeeg, window_s: 100, mask_rate: 0.75, mask_chunks: 1}
training: {steps: 100000, batch_size: 64, learning_rate: 0.0003, weight_decay: 0.01, tf32: true}
evaluation:
  methods: [linear, knn]
