"""Binary scores and t-SNE from scikit-learn, and a Markov chain's posteriors by summing over every path."""
import itertools
import pathlib
import sys

import numpy as np
from scipy.spatial.distance import squareform
from sklearn import metrics
from sklearn.manifold._t_sne import _joint_probabilities, _kl_divergence

sys.path.insert(0, str(pathlib.Path(__file__).parents[1] / "Support"))
from reference_io import save

random = np.random.default_rng(0)

truth = random.integers(0, 2, 40)
scores = (0.3 * truth + 0.7 * random.random(40)).round(1)  # with ties
said = scores > 0.55
binary = {"truth": truth.tolist(), "scores": scores.tolist(),
          "expected": [metrics.f1_score(truth, said), metrics.precision_score(truth, said), metrics.recall_score(truth, said),
                       metrics.recall_score(truth, said, pos_label=0), metrics.roc_auc_score(truth, scores)]}

points, places = random.normal(size=(12, 4)).round(2), random.normal(size=(12, 2)).round(2)
joint = _joint_probabilities(metrics.pairwise_distances(points, squared=True), 3, 0)
tsne = {"points": points.tolist(), "places": places.tolist(), "joint": squareform(joint).tolist(),
        "gradient": _kl_divergence(places.ravel(), joint, 1, 12, 2)[1].reshape(12, 2).tolist()}

evidence, transitions = random.dirichlet(np.ones(3), 6), random.dirichlet(np.ones(3), 3)
posteriors = np.zeros((6, 3))
for run in range(0, 4), range(4, 6):
    for path in itertools.product(range(3), repeat=len(run)):
        posteriors[run, path] += evidence[run, path].prod() * transitions[path[:-1], path[1:]].prod()
chain = {"evidence": evidence.tolist(), "transitions": transitions.tolist(),
         "posteriors": (posteriors / posteriors.sum(1, keepdims=True)).tolist()}

save(__file__, {"binary": binary, "tsne": tsne, "chain": chain})
