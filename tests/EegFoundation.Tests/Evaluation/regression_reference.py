"""Writes regression_reference.json, with scikit-learn's ridge, kNN and scores."""
import json
import pathlib

import numpy as np
from sklearn import linear_model, metrics, neighbors, pipeline, preprocessing

random = np.random.default_rng(0)
x, y, queries = (random.normal(size=shape).round(2) for shape in [(20, 6), 20, (20, 6)])
values = {"x": x, "y": y, "queries": queries}
for count in (4, 20):
    ridge = pipeline.make_pipeline(preprocessing.StandardScaler(), linear_model.Ridge(alpha=2))
    values[f"ridge{count}"] = p = ridge.fit(x[:count], y[:count]).predict(queries)
knn = neighbors.KNeighborsRegressor(5, metric="cosine", weights=lambda distance: np.exp(-distance / 0.07))
values["knn"] = knn.fit(x, y).predict(queries)
a, b = y[3:], p[3:]
values["scores"] = np.array([metrics.mean_absolute_error(a, b), metrics.mean_squared_error(a, b) ** 0.5, metrics.r2_score(a, b)])
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps({k: v.tolist() for k, v in values.items()}) + "\n")
