"""The recording's identity from scikit-learn; the spectrum target and analogue filters' gains from SciPy."""
import pathlib
import sys

import numpy as np
from scipy import signal
from sklearn.model_selection import LeaveOneOut, cross_val_score
from sklearn.neighbors import NearestCentroid

sys.path.insert(0, str(pathlib.Path(__file__).parents[1] / "Support"))
from reference_io import save

random = np.random.default_rng(0)

embeddings = (random.normal(size=(4, 1, 3)) * 0.8 + random.normal(size=(4, 6, 3))).round(2)
accuracy = cross_val_score(NearestCentroid(), embeddings.reshape(24, 3), np.arange(4).repeat(6), cv=LeaveOneOut()).mean()
identity = {"embeddings": embeddings.tolist(), "value": (accuracy - 1 / 4) / (1 - 1 / 4)}

windows = random.normal(size=(3, 2, 256)).cumsum(2).round(1)
hz, _, magnitudes = signal.spectrogram(windows, 32, "hann", 128, 0, detrend=False, mode="magnitude")
edges = [0.5, 1, 1.5, *range(2, 15), 16, 20]  # at 32 Hz, the last band holds Nyquist's bin alone
targets = np.stack([np.log(magnitudes[:, :, (hz >= low) & (hz < high)]).mean((1, 2, 3)) for low, high in zip(edges, edges[1:])], 1)
targets -= targets.mean(1, keepdims=True)
predictions = (targets + random.normal(size=targets.shape) * 0.2).round(2)
spectrum = {"windows": windows.tolist(), "targets": targets.tolist(), "predictions": predictions.tolist(),
            "error": ((predictions - targets).var(0) / (targets.var(0) + 0.01)).mean()}

hz = np.array([0, 0.3, 1, 10, 21, 22, 24, 30, 45])
gain = lambda numerator, denominator: np.abs(signal.freqs(numerator, denominator, hz)[1]).tolist()
filters = {"hz": hz.tolist(), "low_pass": gain(*signal.butter(3, 30, analog=True)),
           "high_pass": gain(*signal.butter(1, 0.5, "high", analog=True)), "notch": gain([1, 0, 22 ** 2], [1, 2, 22 ** 2])}

save(__file__, {"identity": identity, "spectrum": spectrum, "filters": filters})
