# SeqCLR with a narrow convolutional encoder on short windows, for two cores.
encoder: {type: seqclr, scale: 0.06, blocks: 1, kernel: 16}
task: {type: seqclr, window_s: 3, projector_width: 16, temperature: 0.1}
training: {steps: 300, batch_size: 32, learning_rate: 0.003}
monitors: {up_to: {times: 4, windows: 512, viewed_windows: 128}}
