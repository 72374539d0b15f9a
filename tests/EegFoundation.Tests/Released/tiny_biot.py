"""Writes a tiny BIOT checkpoint with random weights in the authors' layout. Beside it goes, as JSON, a window of noise and
its embedding for the channels C4-A1 and C3-A2, computed here with PyTorch. Usage: tiny_biot.py OUT.ckpt"""
import json
import sys
from pathlib import Path

import torch
from torch.nn.functional import gelu, layer_norm, linear

WIDTH, HEADS, HIDDEN, ROWS = 16, 8, 8, [17, 16]
LAYER = "transformer.layers.layers.0."
SHAPES = {
    "patch_embedding.projection.weight": (WIDTH, 101),
    "patch_embedding.projection.bias": (WIDTH,),
    "channel_tokens.weight": (18, WIDTH),
    "positional_encoding.pe": (1, 20, WIDTH),
    **{f"{LAYER}0.fn.to_{name}.weight": (WIDTH, WIDTH) for name in ("q", "k", "v", "out")},
    **{f"{LAYER}{half}.norm.{name}": (WIDTH,) for half in (0, 1) for name in ("weight", "bias")},
    f"{LAYER}0.fn.to_out.bias": (WIDTH,),
    f"{LAYER}1.fn.fn.w1.weight": (HIDDEN, WIDTH),
    f"{LAYER}1.fn.fn.w1.bias": (HIDDEN,),
    f"{LAYER}1.fn.fn.w2.weight": (WIDTH, HIDDEN),
    f"{LAYER}1.fn.fn.w2.bias": (WIDTH,),
}
torch.manual_seed(0)
weights = {key: torch.randn(shape) / 2 for key, shape in SHAPES.items()}
weights["patch_embedding.projection.weight"] /= 50


def dense(x, name):
    return linear(x, weights[f"{name}.weight"], weights.get(f"{name}.bias"))


def norm(x, name):
    return layer_norm(x, (WIDTH,), weights[f"{name}.weight"], weights[f"{name}.bias"])


def embed(window):
    spectra = torch.fft.rfft(window.unfold(1, 200, 100)).abs()  # [channels, frames, bins]
    x = dense(spectra, "patch_embedding.projection") + weights["channel_tokens.weight"][ROWS].unsqueeze(1)
    x = (x + weights["positional_encoding.pe"][:, : x.shape[1]]).flatten(0, 1)
    q, k, v = (dense(norm(x, f"{LAYER}0.norm"), f"{LAYER}0.fn.to_{name}").view(len(x), HEADS, -1) for name in "qkv")
    attended = torch.einsum("nhd,mhd,mhe->nhe", q.softmax(2) * q.shape[2] ** -0.5, k.softmax(0), v)
    x = x + dense(attended.flatten(1), f"{LAYER}0.fn.to_out")
    x = x + dense(gelu(dense(norm(x, f"{LAYER}1.norm"), f"{LAYER}1.fn.fn.w1")), f"{LAYER}1.fn.fn.w2")
    return x.mean(0)


noise = torch.randint(-2, 3, (2, 400))
path = Path(sys.argv[1])
torch.save(weights, path)
path.with_suffix(".json").write_text(json.dumps({"window": noise.flatten().tolist(), "embedding": embed(noise.float()).tolist()}))
