"""A few steps of PyTorch's optimisers on given gradients, with warm-up, cosine and clipping."""
import math
import pathlib
import sys

import torch

sys.path.insert(0, str(pathlib.Path(__file__).parents[1] / "Support"))
from reference_io import rounded, save

STEPS, WARMUP, RATE, DECAY, CLIP = 8, 2, 0.1, 0.3, 2.0

torch.manual_seed(0)
start = [rounded(2, 3), rounded(2)]
gradients = [[rounded(2, 3, scale=0.3 * (step + 1)), rounded(2)] for step in range(STEPS)]


class Lamb(torch.optim.Optimizer):
    """From its formulas, since PyTorch has none."""

    def __init__(self, groups, corrected, cap):
        super().__init__(groups, {"lr": RATE})
        self.corrected, self.cap, self.count = corrected, cap, 0

    @torch.no_grad()
    def step(self):
        self.count += 1
        for group in self.param_groups:
            w, = group["params"]
            m, v = self.state.get(w, (0, 0))
            m, v = self.state[w] = 0.9 * m + 0.1 * w.grad, 0.999 * v + 0.001 * w.grad ** 2
            if self.corrected:
                m, v = m / (1 - 0.9 ** self.count), v / (1 - 0.999 ** self.count)
            u = m / (v.sqrt() + 1e-6) + group["weight_decay"] * w
            w -= group["lr"] * min(w.norm(), self.cap) / u.norm() * u


def run(make):
    weight, bias = (torch.nn.Parameter(value.clone()) for value in start)
    optimizer = make([{"params": [weight], "weight_decay": DECAY}, {"params": [bias], "weight_decay": 0}])
    schedule = torch.optim.lr_scheduler.LambdaLR(optimizer, lambda step: (step + 1) / WARMUP if step < WARMUP
                                                 else (1 + math.cos(math.pi * (step - WARMUP) / (STEPS - WARMUP))) / 2)
    for step in range(STEPS):
        weight.grad, bias.grad = (value.clone() for value in gradients[step])
        torch.nn.utils.clip_grad_norm_([weight, bias], CLIP)
        optimizer.step()
        schedule.step()
    return [weight, bias]


save(__file__, {"start": start, "gradients": gradients,
                "Adamw": run(lambda groups: torch.optim.AdamW(groups, RATE)),
                "Sgd": run(lambda groups: torch.optim.SGD(groups, RATE, momentum=0.9)),
                "Lamb": run(lambda groups: Lamb(groups, False, 10)),
                "LambCorrected": run(lambda groups: Lamb(groups, True, 1.5)),
                "Adam": run(lambda groups: torch.optim.Adam(groups, RATE)),
                "Amsgrad": run(lambda groups: torch.optim.Adam(groups, RATE, betas=(0.9, 0.5), amsgrad=True))})
