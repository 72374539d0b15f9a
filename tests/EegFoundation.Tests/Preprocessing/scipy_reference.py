"""Writes scipy_reference.json: what SciPy's filters and resampler give for one seeded signal."""
import json
from pathlib import Path

import numpy as np
from scipy import signal

x = np.round(np.random.default_rng(0).normal(30, 20, 512), 1)


def rounded(values):
    return np.round(values, 4).tolist()


def butter(rate, low, high, order, kind="bandpass"):
    if low and high:
        return signal.butter(order, [low, high], kind, fs=rate, output="sos")
    return signal.butter(order, low or high, "highpass" if low else "lowpass", fs=rate, output="sos")


def notch(rate, frequency):
    return np.concatenate(signal.iirnotch(frequency, 30, fs=rate))[None]


def pipeline(samples):
    sos = np.vstack([butter(256, 0.4, 35, 4)] + [notch(256, f) for f in (50, 60, 62.5)])
    filtered = signal.sosfiltfilt(sos, samples, padlen=min(3 * (2 * len(sos) + 1), len(samples) - 1))
    return signal.resample_poly(filtered, 25, 64)


y = pipeline(x)
q1, median, q3 = np.percentile(y, [25, 50, 75])
short = x[:128]
reference = {
    "input": x.tolist(),
    "pipeline": {"output": rounded(y), "median": median, "iqr": q3 - q1, "mean": y.mean(), "std": y.std()},
    "tiny": rounded(pipeline(x[:23])),
    "bands": [
        {"low": low, "high": high, "order": order, "output": rounded(signal.sosfiltfilt(butter(128, low, high, order), short))}
        for low, high, order in [(0.4, 35, 4), (0.3, 45, 5), (8, 12, 3), (None, 20, 3), (1, None, 4), (2, None, 1)]
    ],
    "stop": rounded(signal.sosfiltfilt(butter(128, 10, 20, 3, "bandstop"), short)),
    "notch": rounded(signal.sosfiltfilt(notch(128, 50), short)),
    "resampled": [
        {"from": rate, "output": rounded(signal.resample_poly(short, up, down))}
        for rate, up, down in [(128, 25, 32), (200, 1, 2), (100, 1, 1), (12.8, 125, 16), (199.99, 10000, 19999), (128.3127, 1000000, 1283127)]
    ],
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference, separators=(",", ":")) + "\n")
