"""Writes reference.json: scikit-learn's and SciPy's answers for the metrics, classifiers and band power."""
import json
import pathlib
import warnings

import numpy as np
from scipy.signal import welch
from sklearn import metrics
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import KNeighborsClassifier
from sklearn.preprocessing import StandardScaler

warnings.simplefilter("ignore", UserWarning)
rng = np.random.default_rng(0)


def scores(true_classes, predicted_classes):
    truth = rng.choice(true_classes, 60)
    right = (rng.random(60) < 0.6) & np.isin(truth, predicted_classes)
    predicted = np.where(right, truth, rng.choice(predicted_classes, 60))
    return dict(
        truth=truth, predicted=predicted,
        counts=metrics.confusion_matrix(truth, predicted, labels=range(5)),
        accuracy=metrics.accuracy_score(truth, predicted),
        balanced_accuracy=metrics.balanced_accuracy_score(truth, predicted),
        kappa=metrics.cohen_kappa_score(truth, predicted),
        macro_f1=metrics.f1_score(truth, predicted, average="macro"),
        f1=metrics.f1_score(truth, predicted, average=None, labels=range(5), zero_division=0))


def band_power(rate, samples):
    signal = (rng.normal(size=samples).cumsum() + 3 * rng.normal(size=samples)).round(1)
    hz, density = welch(signal, rate, nperseg=min(2 * rate, samples))
    edges = [0.5, 4, 8, 12, 16, 30]
    power = np.array([density[(hz >= low) & (hz < high)].sum() * hz[1] for low, high in zip(edges, edges[1:])])
    return dict(rate=rate, signal=signal, features=np.log(np.r_[power, power / power.sum()]))


classes = rng.choice(4, 92, p=[0.4, 0.3, 0.2, 0.1])
points = (rng.normal(size=(4, 6))[classes] + rng.normal(size=(92, 6))) @ rng.normal(size=(6, 6))
points = (points * [1, 10, 0.1, 1, 3, 1] + [0, 50, 0, -4, 0, 0]).round(3)
features, labels, queries = points[:80], classes[:80], points[80:]
weights = rng.uniform(0.2, 3, 80).round(2)


def knn(k, temperature):
    model = KNeighborsClassifier(k, metric="cosine", weights=lambda distance: np.exp((1 - distance) / temperature))
    return model.fit(features, labels).predict_proba(queries)


def logistic(c, sample_weight=None):
    scaler = StandardScaler().fit(features)
    model = LogisticRegression(C=c, tol=1e-12, max_iter=10000).fit(scaler.transform(features), labels, sample_weight)
    return model.predict_proba(scaler.transform(queries))


values = dict(
    scores=[scores(range(5), range(5)), scores([0, 1, 2], [0, 2, 4]), scores([3], [1, 3])],
    band_power=[band_power(100, 1050), band_power(100, 100), band_power(125, 125), band_power(50, 300)],
    features=features, labels=labels, queries=queries, weights=weights,
    knn=knn(20, 0.07), knn_3=knn(3, 0.5), knn_all=knn(80, 0.07),
    logistic=logistic(1), logistic_strong=logistic(0.02), logistic_weighted=logistic(1, weights))
text = json.dumps(values, default=lambda array: array.round(9).tolist(), separators=(",", ":"))
pathlib.Path(__file__).with_suffix(".json").write_text(text + "\n")
