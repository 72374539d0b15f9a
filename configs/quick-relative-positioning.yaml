# Relative positioning on the thesis's CNN, for two cores.
encoder: {type: thesis-cnn, filters: 8}
task: {type: relative-positioning}
training: {steps: 600, batch_size: 64, learning_rate: 0.001}
monitors: {up_to: {times: 4, windows: 512, viewed_windows: 128}}
