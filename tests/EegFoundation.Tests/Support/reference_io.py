"""Shared by the scripts that compute reference values with PyTorch."""
import json
import pathlib

import torch


def plain(value):
    if isinstance(value, torch.Tensor):
        return plain(value.detach().tolist())
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    return float(f"{value:.8g}") if isinstance(value, float) else value


def save(script, values):
    """Writes the values beside the script, under its name."""
    pathlib.Path(script).with_suffix(".json").write_text(json.dumps(plain(values), separators=(",", ":")) + "\n")


def rounded(*shape, scale=1.0):
    """Random doubles with few digits, which keep the stored file small."""
    return (torch.randn(*shape, dtype=torch.float64) * scale).mul(100).round().div(100)
