# BENDR's objective on a narrow network, for two cores. So short a run needs the convolutions' whole gradient and no penalty on
# their features; with the paper's settings it collapses.
extends: quick-maeeg.yaml
task: {type: bendr, span: 3, start_probability: 0.1, gradient_scale: 1, feature_penalty: 0}
training: {steps: 600}
