# SeqCLR with its recurrent encoder.
extends: seqclr-convolutional.yaml
encoder: {variant: recurrent}
training: {batch_size: 100, micro_batch_size: null}
