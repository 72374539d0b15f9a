"""The attention weights of one layer of each kind: from stock PyTorch modules, or by differentiating the linear kinds."""
import pathlib
import sys

import torch
from torch import nn

sys.path.insert(0, str(pathlib.Path(__file__).parents[1] / "Support"))
from reference_io import rounded, save

WIDTH, HEADS, FEED_FORWARD, TOKENS, ROWS = 6, 2, 8, 5, 3
HEAD = WIDTH // HEADS
NAMES = {"self_attn.in_proj_": "qkv.", "self_attn.out_proj": "output", "linear1": "expand", "linear2": "contract",
         "norm1": "attentionNorm", "norm2": "feedForwardNorm"}


def rename(name):
    for theirs, ours in NAMES.items():
        name = name.replace(theirs, ours)
    return name


def by_jacobian(mix):
    """The weight of each value in each output of a head, whose attention is linear in the values."""
    return torch.autograd.functional.jacobian(mix, torch.zeros(TOKENS, dtype=torch.float64))


torch.manual_seed(0)
tokens = rounded(1, TOKENS, WIDTH)
values = {"tokens": tokens}
for case in ["pre", "post", "none", "linformer", "kernel"]:
    layer = nn.TransformerEncoderLayer(WIDTH, HEADS, FEED_FORWARD, 0.0, "gelu", batch_first=True, norm_first=case != "post").double()
    if case == "none":
        layer.norm1 = layer.norm2 = nn.Identity()
    for parameter in layer.parameters():
        parameter.data = rounded(*parameter.shape, scale=0.5)
    weights = {rename(name): value for name, value in layer.named_parameters()}
    seen = tokens if case == "post" else layer.norm1(tokens)
    bias = weights.pop("qkv.bias") * 0 if case == "kernel" else weights["qkv.bias"]
    queries, keys, _ = (seen[0] @ weights["qkv.weight"].T + bias).reshape(TOKENS, 3, HEADS, HEAD).permute(1, 2, 0, 3)
    if case == "linformer":
        e, f = weights["projections"] = rounded(2, ROWS, TOKENS)
        heads = [by_jacobian(lambda v: (q @ (e @ k).T / HEAD ** 0.5).softmax(1) @ (f @ v)) for q, k in zip(queries, keys)]
    elif case == "kernel":
        heads = [by_jacobian(lambda v: q.softmax(1) / HEAD ** 0.5 @ (k.softmax(0).T @ v)) for q, k in zip(queries, keys)]
    else:
        heads = layer.self_attn(seen, seen, seen, average_attn_weights=False)[1][0]
    values[case] = {"weights": weights, "attention": [list(heads)]}
save(__file__, values)
