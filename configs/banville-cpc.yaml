# Contrastive predictive coding on StagerNet (Banville et al. 2021), a baseline of SeqCLR.
extends: banville-temporal-shuffling.yaml
task: {type: cpc, context_windows: 10, predicted_windows: 16, negatives: 4}
training: {batch_size: 32}
