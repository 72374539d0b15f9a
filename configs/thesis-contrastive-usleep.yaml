# The thesis's contrastive recipe on its 5.1M U-Sleep.
extends: thesis-contrastive.yaml
encoder: {type: usleep, variant: thesis}
training: {learning_rate: 0.01}
