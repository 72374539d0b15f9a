"""Reference values for IntervalTests, from SciPy and scikit-learn. Writes interval_reference.json."""
import json
import pathlib

import numpy as np
from scipy import stats
from sklearn.metrics import cohen_kappa_score, f1_score

SUBJECTS, WINDOWS, CLASSES = 5, 40, 3
random = np.random.default_rng(0)
truth = random.integers(CLASSES, size=(SUBJECTS, WINDOWS))


def answers(skill):
    knows = random.random(truth.shape) < skill + random.normal(0, 0.08, (SUBJECTS, 1))
    return np.where(knows, truth, random.integers(CLASSES, size=truth.shape))


def student(values):
    return list(stats.ttest_1samp(values, 0).confidence_interval())


def jackknife(score):
    """Student's interval of Tukey's pseudo-values, moved to lie around the pooled score."""
    everyone = np.arange(SUBJECTS)
    whole = score(everyone)
    pseudo = np.array([SUBJECTS * whole - (SUBJECTS - 1) * score(np.delete(everyone, left)) for left in everyone])
    return student(pseudo - pseudo.mean() + whole)


def kappa(predicted, rows):
    return cohen_kappa_score(truth[rows].ravel(), predicted[rows].ravel())


ours, theirs = answers(0.6), answers(0.4)
our_accuracy, their_accuracy = (ours == truth).mean(1), (theirs == truth).mean(1)
values = {
    "truth": truth.tolist(),
    "ours": ours.tolist(),
    "theirs": theirs.tolist(),
    "accuracy": student(our_accuracy),
    "accuracy_gain": list(stats.ttest_rel(our_accuracy, their_accuracy).confidence_interval()),
    "kappa": jackknife(lambda rows: kappa(ours, rows)),
    "kappa_gain": jackknife(lambda rows: kappa(ours, rows) - kappa(theirs, rows)),
    "kappa_of_single_folds": student([kappa(ours, [subject]) for subject in range(SUBJECTS)]),
    "macro_f1": jackknife(lambda rows: f1_score(truth[rows].ravel(), ours[rows].ravel(), average="macro")),
}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps(values, separators=(",", ":")) + "\n")
