# The same EEGNet on 8 to 30 Hz alone: the mu and beta rhythms, without the slow shifts that eye movements cause.
extends: mi-eegnet.yaml
preprocessing: {high_pass_hz: 8, low_pass_hz: 30}
