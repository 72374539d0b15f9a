# Contrastive predictive coding on the thesis's CNN, for two cores.
extends: quick-relative-positioning.yaml
task: {type: cpc, context_windows: 2, predicted_windows: 2, negatives: 8, context_width: 64}
training: {steps: 400, batch_size: 32}
