# BENDR's objective on a narrow network, for two cores.
extends: quick-maeeg.yaml
task: {type: bendr, span: 3, start_probability: 0.1}
training: {steps: 400}
