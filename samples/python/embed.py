"""Embeds a subject's first recording with stock PyTorch modules, from a run's store and its transformer.

    python3 embed.py RUN SUBJECT OUT.npy

The rows are those of `eegfm embed`. It takes the encoder `transformer`, and needs only NumPy and PyTorch.
"""
import json
import math
import pathlib
import sys

import numpy as np
import torch
from torch import nn

PRESETS = {"small": (2, 64, 4, 128), "base": (4, 256, 8, 2048), "large": (8, 512, 8, 2048)}
NAMES = {"qkv.": "self_attn.in_proj_", "output.": "self_attn.out_proj.", "expand.": "linear1.", "contract.": "linear2.",
         "attentionNorm.": "norm1.", "feedForwardNorm.": "norm2."}


def read_weights(path):
    """What safetensors.torch.load_file gives, under PyTorch's names."""
    data = path.read_bytes()
    start = 8 + int.from_bytes(data[:8], "little")
    for name, entry in json.loads(data[8:start]).items():
        if name != "__metadata__":
            for ours, theirs in NAMES.items():
                name = name.replace(ours, theirs)
            first, end = entry["data_offsets"]
            yield name, torch.tensor(np.frombuffer(data[start + first:start + end], "<f4").reshape(entry["shape"]))


class Transformer(nn.Module):
    def __init__(self, folder):
        super().__init__()
        config = json.loads((folder / "config.json").read_text())
        self.options = options = config["encoder"]
        if options["type"] != "transformer" or options["norm"] == "none":
            sys.exit(f"{folder}: holds no transformer that PyTorch's own layers can compute.")
        sizes = zip(["layers", "width", "heads", "feed_forward"], PRESETS[options["preset"]])
        layers, width, heads, feed_forward = (options[key] or preset for key, preset in sizes)
        self.frame, self.hop = (round(options[key] * config["input"]["rate_hz"]) for key in ["frame_s", "hop_s"])
        pre_norm = options["norm"] == "pre"

        self.embedding = nn.Linear(self.frame // 2 + 1, width)
        self.cls = nn.Parameter(torch.zeros(1, width)) if options["pooling"] == "cls" else None
        self.layers = nn.Sequential(*(nn.TransformerEncoderLayer(width, heads, feed_forward, 0.0, options["activation"],
                                                                 batch_first=True, norm_first=pre_norm) for _ in range(layers)))
        self.norm = nn.LayerNorm(width) if pre_norm else nn.Identity()
        self.load_state_dict(dict(read_weights(folder / "model.safetensors")))

    def forward(self, signals):
        """[channels, samples] to one vector."""
        spectra = torch.fft.rfft(signals.unfold(1, self.frame, self.hop) * torch.hamming_window(self.frame)).abs()
        tokens = self.embedding((spectra + 0.01).log() if self.options["log_spectrum"] else spectra)
        _, frames, width = tokens.shape
        angles = torch.arange(frames)[:, None] * torch.exp(torch.arange(0, width, 2) * -math.log(10000) / width)
        tokens = tokens + torch.stack([angles.sin(), angles.cos()], 2).flatten(1)[:, :width]
        if self.cls is None:
            by_channel = self.norm(self.layers(tokens)).mean(1)
        else:
            by_channel = self.norm(self.layers(torch.cat([self.cls.expand(len(tokens), 1, -1), tokens], 1)))[:, 0]
        return by_channel.flatten() if self.options["channel_pooling"] == "join" else by_channel.mean(0)


def windows(store, subject):
    """The usable windows on the grid from 0 s, each [channels, samples]."""
    index = json.loads((store / "store.json").read_text())
    entry = next(entry for entry in index["recordings"] if entry["subject"] == subject)
    samples = np.load(store / "recordings" / f"{entry['key']}.npy", mmap_mode="r")
    rate = index["preprocessing"]["rate_hz"]
    length = round(index["data"]["labels"]["window_s"] * rate)
    for span in entry["usable"]:
        for offset in range(-round(span["onset_s"] * rate) % length, span["count"] - length + 1, length):
            yield torch.tensor(samples[:, span["first"] + offset:][:, :length])


if __name__ == "__main__":
    run, subject, out = pathlib.Path(sys.argv[1]), sys.argv[2], sys.argv[3]
    model = Transformer(run / "model").eval()
    with torch.no_grad():
        np.save(out, torch.stack([model(window) for window in windows(run / "store", subject)]).numpy())
