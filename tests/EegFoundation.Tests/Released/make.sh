#!/usr/bin/env bash
# Writes every format version that this release stores, from simulated data, into a new folder: make.sh 0.2
# It runs the eegfm on the PATH. The folders of earlier releases are never written again.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
out=$here/$1
if [[ -e $out ]]; then
    echo "$out exists already." >&2
    exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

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
eegfm run nights --config config.yaml --out run --device cpu --threads 1
eegfm predict nights/sim002-PSG.edf --model run --out run/predicted.csv --device cpu --threads 1
eegfm export --model run --out run/stager.onnx

# A feature layer gives the model version 2, and numeric labels do so for the results. This run shares the first one's store.
cat >numeric.yaml <<'YAML'
extends: config.yaml
data:
  labels:
    numeric: true
    rename: {Sleep stage W: 0, Sleep stage 1: 1, Sleep stage 2: 2, Sleep stage 3: 3, Sleep stage R: 4}
encoder: {feature_layer: 1}
evaluation: {methods: [linear]}
YAML
eegfm run run/store --config numeric.yaml --out numeric --device cpu --threads 1
eegfm predict nights/sim002-PSG.edf --model numeric --out numeric/predicted.csv --device cpu --threads 1
mkdir run/numeric
cp -r numeric/{config.yaml,model,results.json,embeddings.npy,predicted.csv} run/numeric

# An imported model has its authors' scaling and corpora. Its checkpoint needs PyTorch.
"${PYTHON:-python3}" "$here/tiny_biot.py" tiny-biot.ckpt
eegfm import tiny-biot.ckpt --channels C4-A1,C3-A2 --out run/imported
cp tiny-biot.json run/imported/expected.json

rm -r run/{figures,tensorboard,report.html} run/checkpoints/*4.safetensors
find run -name .eegfm.lock -delete
cp -r run "$out"
