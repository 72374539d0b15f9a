"""Training steps and embedding in PyTorch, on windows from the store's own files."""
import copy
import json
import warnings

import numpy as np
import torch
from torch import nn
from torch.nn import functional as F

import networks
from common import folder, load, measure, peak_mb, relative, report, work

warnings.simplefilter("ignore")
saved = {name: torch.from_numpy(values) for name, values in load(work).items()}
nights = [np.load(folder / "store" / "recordings" / f"{entry['key']}.npy", mmap_mode="r")
          for entry in json.loads((folder / "store" / "store.json").read_text())["recordings"]]


def loaded(module, prefix):
    """Gives the module our weights under the prefix, in their order."""
    ours = [values for name, values in saved.items() if name.startswith(prefix)]
    for target, source in zip([*(weights.data for weights in module.parameters()), *module.buffers()], ours, strict=True):
        target.copy_(source.reshape(target.shape))
    return module


def windows(count):
    starts = np.random.randint(nights[0].shape[1] - 3000, size=count)
    return torch.from_numpy(np.stack([nights[i % len(nights)][:, start:start + 3000] for i, start in enumerate(starts)]))


def crop(x, length):
    return x.gather(2, (torch.randint(x.shape[2] - length + 1, (len(x), 1, 1)) + torch.arange(length)).expand(-1, x.shape[1], -1))


def frozen(module):
    return copy.deepcopy(module).requires_grad_(False)


def contrastive():
    usleep = work == "usleep"
    width, tokens, size = (921, 60, 8) if usleep else (256, 59, 64)
    encoder = loaded(networks.USleep() if usleep else networks.Transformer(0.1 if "dropout" in work else 0.0), "encoder.")
    head = loaded(nn.Sequential(nn.Linear(width, width), nn.GELU(), nn.Linear(width, width)), "head.")

    def views(step):
        signals = windows(size) * 2 ** (2 * torch.rand(size, 2, 1) - 1)
        masks = torch.rand(2, size, tokens) < 0.95 * torch.rand(2, size, 1)
        return [*signals.chunk(2, 1), *masks, *(torch.randn(2, size, 1, 3000) if usleep else [])]

    def loss(*parts):
        x, masked = torch.cat(parts[:2]), torch.cat(parts[2:4])
        z = encoder(torch.where(masked.repeat_interleave(50, 1)[:, None], torch.cat(parts[4:]), x)) if usleep else encoder(x, masked)
        a, b = F.normalize(head(z)).chunk(2)
        logits, diagonal = a @ b.T / 0.2, torch.arange(len(a))
        return (F.cross_entropy(logits, diagonal) + F.cross_entropy(logits.T, diagonal)) / 2
    return nn.ModuleList([encoder, head]), None, views, loss


def dino():
    head = nn.Sequential(nn.Linear(256, 2048), nn.GELU(), nn.Linear(2048, 2048), nn.GELU(), nn.Linear(2048, 256))
    student = nn.ModuleList([loaded(networks.Transformer(0.0), "encoder."), loaded(head, "head.layers."),
                             loaded(nn.Linear(256, 4096, bias=False), "head.prototypes")])
    teacher = frozen(student).eval()

    def views(step):
        signals = windows(32).chunk(2, 1)
        return [crop(signals[view % 2], int(length)) for view, length in enumerate(saved["crop_lengths"][step])]

    def logits(network, crops):
        embedded = {}
        for length in {x.shape[2] for x in crops}:
            alike = [view for view, x in enumerate(crops) if x.shape[2] == length]
            embedded.update(zip(alike, network[0](torch.cat([crops[view] for view in alike])).chunk(len(alike))))
        z = network[1](torch.stack([embedded[view] for view in range(len(crops))], 1))
        return F.normalize(z, dim=2) @ F.normalize(network[2].weight).T

    def loss(*crops):
        with torch.no_grad():
            q = (logits(teacher, crops[:2]) / 0.04).exp()
            for _ in range(3):
                q /= q.sum((0, 1))
                q /= q.sum(2, keepdim=True)
        pairs = -(q @ (logits(student, crops) / 0.1).log_softmax(2).transpose(1, 2)).mean(0)
        return (pairs[0, 1] + pairs[1, 0]) / 4 + pairs[:, 2:].mean() / 2
    return student, teacher, views, loss


def contrawr():
    student = nn.Sequential(loaded(networks.ContraWr(), "encoder."),
                            loaded(nn.Sequential(nn.Linear(128, 128), nn.ReLU(), nn.Linear(128, 128)), "head."))
    teacher = frozen(student)

    def views(step):
        twice = windows(128).repeat(1, 1, 2)
        return crop(twice, 3000), crop(twice, 3000)

    def loss(first, second):
        a, p = F.normalize(student(first)), F.normalize(teacher.train(student.training)(second))
        world, positive = (((a - other).square().sum(1) / -8).exp() for other in ((a @ p.T / 2).softmax(1) @ p, p))
        return (world - positive + 0.2).relu().mean()
    return student, teacher, views, loss


def maeeg():
    encoder, narrow = loaded(networks.Bendr(), "encoder."), loaded(nn.Linear(192, 64), "narrow.")
    decoder = nn.Sequential(loaded(nn.ConvTranspose1d(64, 64, 96, 96), "temporal."), loaded(nn.Conv1d(64, 2, 1), "spatial."))

    def views(step):
        since = torch.arange(32) - torch.randint(9, (32, 1))
        return windows(32), (since >= 0) & (since < 24), torch.randn(32, 32, 64)

    def loss(x, masked, noise):
        rebuilt = decoder(narrow(encoder(x, masked, noise)).transpose(1, 2))[..., :3000]
        return 1 - F.cosine_similarity(rebuilt, x, 2).mean()
    return nn.ModuleList([encoder, narrow, decoder]), None, views, loss


def train(student, teacher, views, loss):
    student.eval()
    check = [values for name, values in saved.items() if name.startswith("check.") and name[-1].isdigit()]
    difference = abs(loss(*check).item() / saved["check.loss"].item() - 1)
    student.train()
    optimizer = torch.optim.AdamW(student.parameters(), 1e-3, weight_decay=1e-4)

    def step(index):
        optimizer.zero_grad(set_to_none=True)
        loss(*views(index)).backward()
        nn.utils.clip_grad_norm_(student.parameters(), 3)
        optimizer.step()
        with torch.no_grad():
            for average, latest in zip(teacher.parameters(), student.parameters()) if teacher else []:
                average.lerp_(latest, 0.0005)
    repeats, warm_up = (20, 12) if work in ("usleep", "contrawr") else (6, 2)
    report(measure(step, repeats, warm_up)[0], peak_mb(), difference)


def embed():
    encoder = loaded(networks.Transformer(0.0), "encoder.").eval()

    @torch.inference_mode()
    def night(index):
        return torch.cat([encoder(torch.from_numpy(np.stack([nights[0][:1, first:first + 3000] for first in part])))
                          for part in saved["firsts"].split(64)])
    seconds, result = measure(night, 1, warm_up=1)
    report(seconds, peak_mb(), relative(result.numpy(), saved["result"].numpy()))


embed() if work == "embed" else train(*{"dino": dino, "contrawr": contrawr, "maeeg": maeeg}.get(work, contrastive)())
