# MoCo on the small transformer, for two cores.
extends: quick-simclr.yaml
task: {type: moco, min_mask_rate: 0.5, max_mask_rate: 0.9, queue_size: 512, momentum: 0.95}
