# Our recipe at the thesis's size: 5.3M parameters, 200,000 steps at batch 1,024. It needs a GPU, and has not been run to its end.
# The rate is the thesis's, and the decay is weaker than in the short run, since it acts for 200 times as many steps.
extends: quick.yaml
encoder: {preset: base}
training: {steps: 200000, batch_size: 1024, learning_rate: 0.001, weight_decay: 0.05, checkpoint_every: 2000, tf32: true}
monitors: {up_to: {times: 40, windows: 4096, viewed_windows: 1024}}
