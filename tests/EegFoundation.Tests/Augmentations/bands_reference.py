"""The two causal band-passes of ContraWR's augmentation, by SciPy."""
import json
import pathlib

import numpy as np
from scipy import signal

samples = np.random.default_rng(0).normal(size=120).round(2)
bands = {name: signal.lfilter(*signal.butter(1, edges, "bandpass", fs=100), samples).round(7).tolist()
         for name, edges in {"low": (1, 5), "high": (30, 49)}.items()}
pathlib.Path(__file__).with_suffix(".json").write_text(json.dumps({"samples": samples.tolist(), **bands}) + "\n")
