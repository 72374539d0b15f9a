# The thesis's DINO recipe on its 5.1M U-Sleep. The thesis gives no mask rate for DINO; 0.3 is ours.
extends: thesis-dino.yaml
encoder: {type: usleep, variant: thesis}
task: {max_mask_rate: 0.3}
training: {learning_rate: 0.01}
