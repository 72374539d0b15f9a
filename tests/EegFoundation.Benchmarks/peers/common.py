"""What every peer shares: its arguments, our files, and the line that it prints."""
import json
import pathlib
import sys
import time

import numpy as np

work, folder, peer = sys.argv[1], pathlib.Path(sys.argv[2]), sys.argv[3]


def load(name):
    """The arrays of a safetensors file in the folder."""
    data = (folder / f"{name}.safetensors").read_bytes()
    start = 8 + int.from_bytes(data[:8], "little")
    types = {"F32": np.float32, "I64": np.int64, "BOOL": bool}
    return {key: np.frombuffer(data[start + entry["data_offsets"][0]:start + entry["data_offsets"][1]],
                               types[entry["dtype"]]).reshape(entry["shape"]).copy()
            for key, entry in json.loads(data[8:start]).items() if key != "__metadata__"}


def measure(run, repeats, warm_up):
    """The seconds of each call after the warm-up, and the last result."""
    seconds = []
    for index in range(warm_up + repeats):
        began = time.perf_counter()
        result = run(index)
        seconds.append(time.perf_counter() - began)
    return seconds[warm_up:], result


def relative(theirs, ours):
    return np.linalg.norm(theirs - ours) / np.linalg.norm(ours)


def peak_mb():
    status = pathlib.Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def report(seconds, peak, difference):
    print(json.dumps({"seconds": seconds, "peak_mb": peak, "difference": float(difference)}))
