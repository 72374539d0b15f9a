encoder: {type: transformer, preset: small}
task: {type: vicreg, width: 64, covariance_weight: 0.04}
training: {steps: 200, batch_size: 64}
monitors: {times: 2}
