"""RankMe, LiDAR, alignment and uniformity from their definitions, with NumPy and SciPy."""
import json
import pathlib

import numpy as np
from scipy import linalg, spatial


def effective_rank(values):
    shares = values / values.sum() + 1e-7
    return np.exp(-(shares * np.log(shares)).sum())


random = np.random.default_rng(0)
views = (random.normal(size=(12, 1, 4)) * [3, 1, 0.5, 0.1] + random.normal(size=(12, 3, 4)) * [0.2, 1, 0.4, 0.3] + 1).round(2)
whiten = linalg.fractional_matrix_power(np.mean([np.cov(window.T) for window in views], 0) + 1e-6 * np.eye(4), -0.5)
units = views / np.linalg.norm(views, axis=2, keepdims=True)
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps({
    "views": views.tolist(),
    "rankme": effective_rank(linalg.svdvals(views[:, 0])),
    "lidar": effective_rank(linalg.eigvalsh(whiten @ np.cov(views.mean(1).T) @ whiten)),
    "alignment": ((units[:, 0] - units[:, 1]) ** 2).sum(1).mean(),
    "uniformity": np.log(np.exp(-2 * spatial.distance.pdist(units[:, 0], "sqeuclidean")).mean()),
}) + "\n")
