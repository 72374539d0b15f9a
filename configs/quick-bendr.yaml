# BENDR's objective on a narrow network, for two cores. So short a run needs the convolutions' whole gradient and no penalty on
# their features; with the paper's settings it collapses. The band-power term is ours: BENDR's negatives come from the same
# window, so its own loss has no use for what lasts through a window, as a sleep stage does.
extends: quick-maeeg.yaml
task: {type: bendr, span: 3, start_probability: 0.1, gradient_scale: 1, feature_penalty: 0, band_power_weight: 10}
