# The thesis's DINO recipe on its 5.1M U-Sleep. The thesis gives no mask rate for DINO; 0.3 is ours.
# The weight decay is constant: the thesis brings in the schedule later, and for the transformer alone.
extends: thesis-dino.yaml
encoder: {type: usleep, variant: thesis}
task: {max_mask_rate: 0.3}
training: {learning_rate: 0.01, weight_decay: 0.0001, final_weight_decay: null}
