"""The plain, padded transformer from stock PyTorch modules: its outputs and gradients, with masked tokens as padding."""
import math
import pathlib
import sys

import torch
from torch import nn

sys.path.insert(0, str(pathlib.Path(__file__).parents[1] / "Support"))
from reference_io import rounded, save

WIDTH, HEADS, FEED_FORWARD, LAYERS, FRAME, HOP = 6, 2, 8, 2, 10, 5
NAMES = {"self_attn.in_proj_": "qkv.", "self_attn.out_proj": "output", "linear1": "expand", "linear2": "contract",
         "norm1": "attentionNorm", "norm2": "feedForwardNorm"}


class Plain(nn.Module):
    def __init__(self, pre_norm, cls, log):
        super().__init__()
        self.log = log
        self.embedding = nn.Linear(FRAME // 2 + 1, WIDTH)
        self.cls = nn.Parameter(torch.zeros(1, WIDTH)) if cls else None
        self.layers = nn.ModuleList(
            nn.TransformerEncoderLayer(WIDTH, HEADS, FEED_FORWARD, 0.0, "gelu" if pre_norm else "relu",
                                       batch_first=True, norm_first=pre_norm) for _ in range(LAYERS))
        self.norm = nn.LayerNorm(WIDTH) if pre_norm else nn.Identity()

    def forward(self, signals, padding):
        window = torch.hamming_window(FRAME, dtype=torch.float64)
        frames = torch.stft(signals, FRAME, HOP, window=window, center=False, return_complex=True).abs().transpose(1, 2)
        tokens = self.embedding((frames + 0.01).log() if self.log else frames)
        tokens = tokens + torch.tensor([[(math.cos if i % 2 else math.sin)(p / 10000 ** (i // 2 * 2 / WIDTH))
                                         for i in range(WIDTH)] for p in range(tokens.shape[1])])
        if self.cls is not None:
            tokens = torch.cat([self.cls.expand(len(tokens), 1, -1), tokens], 1)
            padding = torch.cat([torch.zeros(len(tokens), 1, dtype=torch.bool), padding], 1)
        self.inputs, self.attention = [], []
        for layer in self.layers:
            seen = layer.norm1(tokens) if layer.norm_first else tokens
            self.inputs.append(tokens[:1])
            self.attention.append(layer.self_attn(seen, seen, seen, average_attn_weights=False)[1][:1])
            tokens = layer(tokens, src_key_padding_mask=padding)
        tokens, visible = self.norm(tokens), (~padding).unsqueeze(-1)
        return tokens[:, 0] if self.cls is not None else (tokens * visible).sum(1) / visible.sum(1), tokens


def rename(name):
    for theirs, ours in NAMES.items():
        name = name.replace(theirs, ours)
    return name


torch.manual_seed(0)
signals, direction = rounded(6, 55), rounded(6, WIDTH)
kept = [[4], list(range(10)), [0, 2, 3, 5, 6, 7, 9], [1, 8], [0, 1, 2, 4, 5, 6, 7, 8], [3, 4, 9]]
padding = torch.tensor([[token not in row for token in range(10)] for row in kept])
values = {"signals": signals.unsqueeze(1), "kept": kept, "direction": direction}
for case, settings in {"pre_cls": (True, True, True), "post_mean": (False, False, False)}.items():
    model = Plain(*settings).double()
    for parameter in model.parameters():
        parameter.data = rounded(*parameter.shape, scale=0.5)
    masked, _ = model(signals, padding)
    (masked * direction).sum().backward()
    whole, tokens = model(signals, torch.zeros_like(padding))
    values[case] = {"weights": {rename(name): value for name, value in model.named_parameters()},
                    "gradients": {rename(name): value.grad for name, value in model.named_parameters()},
                    "masked": masked, "whole": whole, "tokens": tokens[:1, -10:],
                    "layer_tokens": [*model.inputs, tokens[:1]], "attention": model.attention}
save(__file__, values)
