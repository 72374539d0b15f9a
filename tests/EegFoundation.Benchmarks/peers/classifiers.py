"""kNN and the linear probe in scikit-learn, on 100,000 reference windows and 10,000 queries."""
import warnings

import numpy as np
from scipy.special import log_softmax
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import KNeighborsClassifier
from sklearn.preprocessing import StandardScaler, normalize

from common import load, measure, peak_mb, relative, report, work

warnings.simplefilter("ignore")
data, ours = load("features"), load(work)
train, test, labels = data["features"][:100_000], data["features"][100_000:], data["labels"][:100_000]


def knn(index):
    # Euclidean distance on unit rows takes scikit-learn's fast path; the cosine is 1 - d² / 2.
    model = KNeighborsClassifier(20, algorithm="brute", weights=lambda d: np.exp(-d ** 2 / 2 / 0.07))
    return model.fit(normalize(train), labels).predict_proba(normalize(test))


def probe(iterations):
    scaler = StandardScaler()
    model = LogisticRegression(max_iter=iterations).fit(scaler.fit_transform(train), labels)
    model.predict_proba(scaler.transform(test))
    weight = model.coef_ / scaler.scale_
    return weight, model.intercept_ - weight @ scaler.mean_


def objective(weight, bias):
    scores = log_softmax(train.astype(float) @ weight.T + bias, axis=1)
    return -scores[np.arange(len(labels)), labels].sum() + np.square(weight * train.std(0)).sum() / 2


if work == "knn":
    seconds, result = measure(knn, 1, warm_up=0)
    report(seconds, peak_mb(), relative(result, ours["result"]))
else:
    # It is timed with about the fewest iterations that bring it within 1e-4 of our loss.
    target, iterations = objective(ours["weight"], ours["bias"]), 50
    while True:
        seconds, result = measure(lambda index: probe(iterations), 1, warm_up=0)
        peak, excess = peak_mb(), objective(*result) / target - 1
        if excess < 1e-4 or iterations > 300:
            break
        iterations = round(1.4 * iterations)
    report(seconds, peak, abs(excess))
