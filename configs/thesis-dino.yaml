# The thesis's DINO recipe, with the weight-decay schedule that gave its best result.
extends: thesis-contrastive.yaml
task: {type: dino, momentum: 0.9995}
training: {weight_decay: 0.004, final_weight_decay: 0.4}
