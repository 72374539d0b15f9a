# ContraWR+ on its own CNN, for two cores.
encoder: {type: contrawr-cnn, dropout: 0.1}
task: {type: contrawr, window_s: 16, momentum: 0.99, temperature: 0.3}
training: {steps: 400, batch_size: 48, learning_rate: 0.003}
monitors: {up_to: {times: 4, windows: 512, viewed_windows: 128}}
