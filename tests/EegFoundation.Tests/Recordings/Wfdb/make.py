"""Writes the small synthetic records beside it with the wfdb package (4.3), and as text what that reads from them."""
import os

import numpy as np
import wfdb

os.chdir(os.path.dirname(os.path.abspath(__file__)))
random = np.random.default_rng(1)
for code, bits in {"80": 8, "212": 12, "16": 16, "24": 24, "32": 32}.items():
    # An odd number of samples, with both limits and the mark of an invalid one.
    limit = 2 ** (bits - 1)
    stored = random.integers(1 - limit, limit, (7, 3))
    stored[1] = [1 - limit, limit - 1, -1]
    stored[2, 1] = -limit
    name = f"format{code}"
    wfdb.wrsamp(name, 200, ["uV"] * 3, ["C3", "C4", "O1"], d_signal=stored, fmt=[code] * 3,
                adc_gain=[2.0, 0.25, 8.0], baseline=[3, -7, 0])
    np.savetxt(f"{name}.txt", wfdb.rdrecord(name).p_signal.T, fmt="%.17g")
