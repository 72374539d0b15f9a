# Temporal shuffling on the thesis's CNN, for two cores.
extends: quick-relative-positioning.yaml
task: {type: temporal-shuffling}
training: {steps: 400}
