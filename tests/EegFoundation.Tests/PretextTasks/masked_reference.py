"""The band-power target by SciPy's periodogram, and BENDR's first convolutions pooled, by PyTorch's own layers."""
import pathlib
import sys

import numpy as np
import torch
from scipy.signal import periodogram
from torch.nn import functional

sys.path.insert(0, str(pathlib.Path(__file__).parents[1] / "Support"))
from reference_io import rounded, save

EDGES_HZ = [1, 2, 4, 8, 12, 16, 22, 30, 40]


def band_power(channels, rate):
    """[channels, samples] to [tokens, channels * bands]."""
    def bands(signal, centre):
        places = range(centre - rate // 2, centre - rate // 2 + rate)
        frame = np.array([signal[place] if 0 <= place < len(signal) else 0 for place in places])
        hz, power = periodogram(frame, rate, "hann", detrend=False, return_onesided=False, scaling="spectrum")
        hz = hz.round()
        return [float(np.log((power[(hz >= low) & (hz < high)].sum() + 1e-4) / 0.01) / 2)
                for low, high in zip(EDGES_HZ, EDGES_HZ[1:])]
    return [[value for signal in channels for value in bands(signal, centre)] for centre in range(0, channels.shape[1], 96)]


def pooled(signals, weights):
    parts = []
    for weight, stride in zip(weights, (3, 2)):
        signals = functional.gelu(functional.group_norm(functional.conv1d(signals, weight, stride=stride, padding=1), 8))
        parts += [signals.mean(2), (signals.var(2, unbiased=False) + 1e-4).sqrt().log()]
    return torch.cat(parts, 1)


torch.manual_seed(0)
signals, weights = rounded(1, 2, 200), [rounded(16, 2, 3), rounded(16, 16, 3)]
save(__file__, {
    "signals": signals,
    "band_power": {str(rate): [band_power(signals[0].numpy(), rate)] for rate in (100, 125, 51)},
    "weights": weights,
    "pooled": pooled(signals, weights),
})
