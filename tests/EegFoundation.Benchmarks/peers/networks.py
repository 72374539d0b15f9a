"""Our encoders from stock PyTorch modules. Each declares its weights in the order of ours, so that they can be copied."""
import math

import torch
from torch import nn
from torch.nn import functional as F


class Transformer(nn.Module):
    def __init__(self, dropout):
        super().__init__()
        self.cls = nn.Parameter(torch.zeros(1, 256))
        self.embedding = nn.Linear(51, 256)
        layer = nn.TransformerEncoderLayer(256, 8, 2048, dropout, "gelu", batch_first=True, norm_first=True)
        self.body = nn.TransformerEncoder(layer, 4, nn.LayerNorm(256), enable_nested_tensor=False)
        angles = torch.arange(59)[:, None] * torch.exp(torch.arange(0, 256, 2) * -math.log(10000) / 256)
        self.positions = torch.stack([angles.sin(), angles.cos()], 2).flatten(1)

    def forward(self, x, masked=None):
        spectra = torch.stft(x[:, 0], 100, 50, window=torch.hamming_window(100), center=False, return_complex=True)
        tokens = self.embedding((spectra.abs() + 0.01).log().transpose(1, 2)) + self.positions[:spectra.shape[2]]
        tokens = torch.cat([self.cls.expand(len(x), 1, -1), tokens], 1)
        return self.body(tokens, src_key_padding_mask=None if masked is None else F.pad(masked, (1, 0)))[:, 0]


class USleep(nn.Module):
    def __init__(self):
        super().__init__()

        def block(inputs, outputs, kernel):
            return nn.Sequential(nn.Conv1d(inputs, outputs, kernel, padding="same"), nn.ELU(), nn.BatchNorm1d(outputs))
        w = [1, 14, 19, 26, 36, 50, 70, 98, 138, 195, 275, 388]
        self.down = nn.ModuleList(block(w[i], w[i + 1], 9) for i in range(10))
        self.up = nn.ModuleList(block(w[i + 2], w[i + 1], 2) for i in range(10))
        self.merge = nn.ModuleList(block(2 * w[i + 1], w[i + 1], 9) for i in range(10))
        self.bottom = block(w[10], w[11], 9)

    def forward(self, x):
        skips, means = [], []
        for block in self.down:
            x = block(x)
            skips.append((F.pad(x, (1, 0)) if x.shape[2] % 2 else x, x.shape[2]))
            x = F.max_pool1d(skips[-1][0], 2)
        x = self.bottom(x)
        for up, merge, (skip, length) in zip(self.up[::-1], self.merge[::-1], skips[::-1]):
            x = up(F.interpolate(x, scale_factor=2))
            x = merge(torch.cat([skip, x.narrow(2, (x.shape[2] - skip.shape[2] + 1) // 2, skip.shape[2])], 1))
            means.append(x[..., -length:].mean(2))
        return torch.cat(means, 1)


def normalised(inputs, outputs, stride):
    return nn.Sequential(nn.Conv2d(inputs, outputs, 3, stride, 1), nn.BatchNorm2d(outputs))


class Residual(nn.Module):
    def __init__(self, inputs, outputs, pool):
        super().__init__()
        self.main = nn.Sequential(normalised(inputs, outputs, 2), nn.ELU(), normalised(outputs, outputs, 1))
        self.shortcut = normalised(inputs, outputs, 2)
        self.after = nn.Sequential(nn.MaxPool2d(2) if pool else nn.Identity(), nn.Dropout(0.5))

    def forward(self, x):
        return self.after(self.main(x) + self.shortcut(x))


class ContraWr(nn.Sequential):
    def __init__(self):
        super().__init__(normalised(4, 6, 1), nn.ELU(), Residual(6, 8, False), Residual(8, 16, True), Residual(16, 32, True))

    def forward(self, x):
        spectra = torch.stft(x.flatten(0, 1), 256, 64, center=False, return_complex=True).unflatten(0, x.shape[:2])
        return super().forward((torch.cat([spectra.real, spectra.imag], 1).abs() + 0.01).log()).flatten(1)


class Bendr(nn.Module):
    def __init__(self):
        super().__init__()
        self.convolutions = nn.Sequential(*(nn.Sequential(nn.Conv1d(64 if i else 2, 64, 3, stride, 1), nn.GroupNorm(32, 64), nn.GELU())
                                            for i, stride in enumerate([3, 2, 2, 2, 2, 2])))
        self.position = nn.ParameterList(torch.ones(shape) for shape in [(64, 4, 25), 25, 64])
        self.widen = nn.Sequential(nn.LayerNorm(64), nn.Dropout(0.15), nn.Linear(64, 192))
        self.layers = nn.Sequential(*(nn.TransformerEncoderLayer(192, 8, 768, 0.15, "gelu", batch_first=True) for _ in range(8)))
        for layer in self.layers:
            layer.norm1, layer.norm2, layer.activation_relu_or_gelu = nn.Identity(), nn.Identity(), 0

    def forward(self, x, masked, noise):
        x = torch.where(masked[:, None], noise.transpose(1, 2) / 8, self.convolutions(x))
        direction, gain, bias = self.position
        kernel = direction * gain / direction.norm(dim=(0, 1))
        x = x + F.gelu(F.conv1d(x, kernel, bias, padding=12, groups=16))
        return self.layers(F.pad(self.widen(x.transpose(1, 2)), (0, 0, 1, 0), value=-5))[:, 1:]
