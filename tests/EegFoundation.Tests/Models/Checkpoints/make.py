"""Writes the checkpoints beside it with PyTorch 1.13, and the values that CheckpointFileTests expects of them."""
import argparse
import collections
import json
import os

import numpy as np
import torch

os.chdir(os.path.dirname(os.path.abspath(__file__)))
grid = torch.arange(24.0).reshape(4, 6) / 8 - 1
state = collections.OrderedDict(
    plain=grid,
    transposed=grid.t(),
    offset=grid[1:3, 2::2],
    expanded=grid[2, :2].expand(3, 2),
    scalar=grid[3, 4],
    empty=torch.zeros(0, 3),
    parameter=torch.nn.Parameter(grid[0] * 3),
    half=(grid / 3).half(),
    bfloat=(grid / 3).bfloat16(),
    double=grid.double() / 3,
    long=torch.tensor([-5, 2**40]),
)
whole = {
    "model": state,
    "optimizer": {"state": {0: {"step": torch.tensor(3.0)}}, "param_groups": [{"lr": np.float64(0.1), "params": [0]}]},
    "args": argparse.Namespace(seed=2**70, names={"a"}, table=np.eye(2), raw=b"\xff", on=True),
    "epoch": 300,
}

# As a save from a GPU leaves them.
torch.serialization.register_package(0, lambda storage: "cuda:0", lambda storage, location: storage)
torch.save(whole, "archive.pt")
torch.save(whole, "protocol4.pt", pickle_protocol=4)
torch.save(whole, "stream.pt", _use_new_zipfile_serialization=False)
torch.save(torch.nn.Linear(2, 2), "module.pt")
torch.save({"model": {"name": "tiny"}, "state_dict": {"weight": grid}}, "settings.pt")
torch.save({"net": {"weight": grid}, "epoch": 3}, "elsewhere.pt")


class Command:
    def __reduce__(self):
        return os.system, ("echo harmless > unpickled.txt",)


torch.save({"weight": grid, "hook": Command()}, "command.pt")
values = {name: {"shape": list(value.shape), "values": value.double().flatten().tolist()} for name, value in state.items()}
with open("values.json", "w") as file:
    json.dump(values, file)
