# A small LaBraM that predicts the spectra of masked patches, for two cores. The target, the sizes and the optimiser are ours.
extends: quick-cbramod.yaml
encoder: {type: labram, preset: small, patch_samples: 100, filters: 4, dropout: 0}
task: {target: spectrum}
