#!/usr/bin/env bash
# Writes what this release stores, from simulated data, into a new folder: make.sh 0.1
# The folders of earlier releases are never written again.
set -euo pipefail
out=$(cd "$(dirname "$0")" && pwd)/$1
mkdir "$out"
cd "$(mktemp -d)"

cat >config.yaml <<'YAML'
data: {channels: [C3-M2]}
preprocessing: {rate_hz: 32, low_pass_hz: 15}
split: {train_subjects: [sim001], test_subjects: [sim002]}
encoder: {type: transformer, layers: 2, width: 8, heads: 2, feed_forward: 8}
task: {type: contrastive}
training: {steps: 4, batch_size: 4, checkpoint_every: 2}
monitors: {times: 0}
evaluation: {methods: [context]}
YAML
eegfm simulate --out nights --subjects 2 --hours 0.25
eegfm run nights --config config.yaml --out run --device cpu
eegfm predict nights/sim002-PSG.edf --model run --out run/predicted.csv --device cpu
rm -r run/{figures,tensorboard,report.html} run/checkpoints/*4.safetensors
find run -name .eegfm.lock -delete
cp -r run/* "$out"
