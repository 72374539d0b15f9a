"""Each loss and its gradient, written out term by term from its definition and differentiated by PyTorch."""
import pathlib
import sys

import torch

sys.path.insert(0, str(pathlib.Path(__file__).parents[1] / "Support"))
from reference_io import rounded, save


def cosine(a, b):
    return a @ b / (a.norm() * b.norm())


def info_nce(a, b, temperature=0.2):
    def one_way(x, y):
        return sum(-torch.log(torch.exp(cosine(x[i], y[i]) / temperature)
                              / sum(torch.exp(cosine(x[i], other) / temperature) for other in y))
                   for i in range(len(x))) / len(x)
    return (one_way(a, b) + one_way(b, a)) / 2


def case(loss, *inputs):
    inputs = [value.clone().requires_grad_() for value in inputs]
    value = loss(*inputs)
    value.backward()
    return {"inputs": inputs, "loss": value, "gradients": [x.grad if x.grad is not None else 0 * x for x in inputs]}


torch.manual_seed(0)
save(__file__, {"info_nce": case(info_nce, rounded(5, 4), rounded(5, 4))})
