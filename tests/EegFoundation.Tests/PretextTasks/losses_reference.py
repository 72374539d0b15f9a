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


def sinkhorn(logits, temperature):
    q = torch.exp(logits / temperature)
    q = q / q.sum()
    samples, prototypes = q.shape
    for _ in range(3):
        q = q / q.sum(0, keepdim=True) / prototypes
        q = q / q.sum(1, keepdim=True) / samples
    return q * samples


def dino(student, teacher, center=None):
    """Logits are [batch, views, prototypes]; the first two views are global."""
    flat = teacher.detach().reshape(-1, teacher.shape[-1])
    targets = (sinkhorn(flat, 0.04) if center is None else ((flat - center) / 0.04).softmax(1)).reshape(teacher.shape)

    def pair(t, s):
        return -(targets[:, t] * (student[:, s] / 0.1).log_softmax(1)).sum(1).mean()
    local = [pair(t, s) for t in range(2) for s in range(2, student.shape[1])]
    return (pair(0, 1) + pair(1, 0)) / 4 + sum(local) / len(local) / 2


def contrawr(online, target, world):
    a, p = (x / x.norm(dim=1, keepdim=True) for x in (online, target.detach()))

    def negative(i):
        if world == "Mean":
            return sum(p) / len(p)
        if world == "Weighted":
            weights = [torch.exp(a[i] @ other / 2) for other in p]
            return sum(weight * other for weight, other in zip(weights, p)) / sum(weights)
        return sum(p[k] for k in sorted((k for k in range(len(p)) if k != i), key=lambda k: -float(a[i] @ p[k]))[:2]) / 2

    def kernel(x, y):
        return torch.exp(-(x - y).square().sum() / (2 * 2 ** 2))
    return sum((kernel(a[i], negative(i)) - kernel(a[i], p[i]) + 0.1).clamp(min=0) for i in range(len(a))) / len(a)


def relative_positioning(first, second):
    weights, bias, close = torch.tensor([0.5, -1, 2], dtype=torch.float64), 0.25, [1, -1, -1, 1]
    return sum(torch.log(1 + torch.exp(-y * (weights @ (h - g).abs() + bias))) for h, g, y in zip(first, second, close)) / 4


def maeeg(rebuilt, signals):
    return torch.stack([1 - cosine(x, y) for x, y in zip(rebuilt.flatten(0, 1), signals.flatten(0, 1))]).mean()


def pick(right, wrong, temperature=1):
    """The cross-entropy of one right score among wrong ones."""
    return -torch.log(torch.exp(right / temperature) / sum(torch.exp(score / temperature) for score in [right, *wrong]))


def mean(terms):
    return torch.stack(list(terms)).mean()


def biot(clean, predicted):
    return mean(pick(cosine(x, predicted[i]), [cosine(x, y) for k, y in enumerate(predicted) if k != i], 0.2)
                for i, x in enumerate(clean))


def nt_xent(a, b, temperature):
    views, n = [*a, *b], len(a)
    return mean(pick(cosine(x, views[(i + n) % (2 * n)]), [cosine(x, y) for k, y in enumerate(views) if k % n != i % n],
                     temperature) for i, x in enumerate(views))


def moco(queries, keys, queue):
    return mean(pick(cosine(q, k), [cosine(q, old) for old in queue.detach()], 0.2) for q, k in zip(queries, keys.detach()))


def crossed(p1, p2, z1, z2):
    return [cosine(p, z) for p, z in [*zip(p1, z2.detach()), *zip(p2, z1.detach())]]


def temporal_shuffling(first, middle, last):
    weights = torch.tensor([0.5, -1, 2, 1, 0.25, -2], dtype=torch.float64)
    return mean(torch.log(1 + torch.exp(-y * (weights @ torch.cat([(a - b).abs(), (b - c).abs()]) + 0.25)))
                for a, b, c, y in zip(first, middle, last, [1, -1, -1, 1]))


def cpc(predictions, targets):
    n = len(targets)
    return mean(pick(p @ targets[i, k], [p @ targets[(i + j) % n, k] for j in range(1, 5)])
                for i in range(n) for k, p in enumerate(predictions[i]))


def bendr(context, features):
    return mean(mean(pick(cosine(c[t], z[t]), [cosine(c[t], z[(t + j) % 4]) for j in (1, 3, 3)], 0.1) for t in masked)
                + z.square().mean() for c, z, masked in zip(context, features, ([0, 1], [3])))


def brainbert(rebuilt, picture):
    pairs = list(zip(rebuilt[..., ::2].flatten(), picture.detach()[..., ::2].flatten()))
    return mean((x - y).abs() for x, y in pairs) + 2 * mean((x - y).abs() for x, y in pairs if y.abs() > 1)


def jaeger(rebuilt, picture):
    """Equations 4.2 and 4.3 of Jäger 2023, with large values of either sign."""
    pairs = list(zip(rebuilt[..., ::2].flatten(), picture.detach()[..., ::2].flatten()))
    large = sum(1 for y in picture.flatten() if y.abs() > 1)
    return mean((x - y).abs() for x, y in pairs) + 2 * sum((x - y).abs() for x, y in pairs if y.abs() > 1) / large


def kernel_attention(parts):
    q, k, v = parts[:, :3]
    return (q.softmax(1) / 2 ** 0.5 @ (k.softmax(0).T @ v)).square().sum()


def linformer(parts, projections):
    (q, k, v), (e, f) = parts[:, :3], projections[:, :, :3]
    return ((q @ (e @ k).T / 2 ** 0.5).softmax(1) @ (f @ v)).square().sum()


def case(loss, *inputs):
    inputs = [value.clone().requires_grad_() for value in inputs]
    value = loss(*inputs)
    value.backward()
    return {"inputs": inputs, "loss": value, "gradients": [x.grad if x.grad is not None else 0 * x for x in inputs]}


torch.manual_seed(0)
values = {"info_nce": case(info_nce, rounded(5, 4), rounded(5, 4))}
logits = rounded(3, 5, 6, scale=0.2), rounded(3, 2, 6, scale=0.1)
values["dino_sinkhorn"] = case(dino, *logits)
values["dino_centered"] = case(lambda student, teacher: dino(student, teacher, torch.arange(6) / 50), *logits)
online = rounded(7, 4)
target = online + rounded(7, 4)
for world in "Mean", "Weighted", "Nearest":
    values["contrawr_" + world] = case(lambda a, p: contrawr(a, p, world), online, target)
values["relative_positioning"] = case(relative_positioning, rounded(4, 3), rounded(4, 3))
values["maeeg"] = case(maeeg, rounded(2, 3, 8), rounded(2, 3, 8))
values["biot"] = case(biot, rounded(5, 4), rounded(5, 4))
values["simclr"] = case(lambda a, b: nt_xent(a, b, 0.2), rounded(3, 4), rounded(3, 4))
values["seqclr"] = case(lambda a, b: nt_xent(a, b, 0.05), rounded(3, 8) + 2, rounded(3, 8) + 2)
values["moco"] = case(moco, rounded(3, 4), rounded(3, 4), rounded(5, 4))
values["byol"] = case(lambda *x: mean(2 - 2 * c for c in crossed(*x)), *rounded(4, 3, 4))
values["simsiam"] = case(lambda *x: -mean(crossed(*x)), *rounded(4, 3, 4))
values["temporal_shuffling"] = case(temporal_shuffling, *rounded(3, 4, 3))
values["cpc"] = case(cpc, rounded(6, 2, 3), rounded(6, 2, 3))
values["bendr"] = case(bendr, rounded(2, 4, 5), rounded(2, 4, 5))
values["brainbert"] = case(brainbert, rounded(2, 1, 3, 4), rounded(2, 1, 3, 4))
values["kernel"] = case(kernel_attention, rounded(3, 4, 2))
values["linformer"] = case(linformer, rounded(3, 4, 2), rounded(2, 2, 5, scale=0.5))
values["jaeger"] = case(jaeger, rounded(2, 1, 3, 4), rounded(2, 1, 3, 4))
save(__file__, values)
