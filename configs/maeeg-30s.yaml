# MAEEG (Chien et al. 2022) on 30 s windows.
extends: maeeg-100s.yaml
task: {window_s: 30}
