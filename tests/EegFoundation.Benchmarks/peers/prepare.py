"""A night from EDF to a scaled array on disk: band-pass, notches, 100 Hz, median and interquartile range."""
import os

import mne
import numpy as np
from scipy import signal

from common import folder, measure, peak_mb, peer, relative, report

NOTCHES = [50, 60, 62.5]
NIGHT = folder / "folder" / "night0.edf"


def with_mne():
    raw = mne.io.read_raw_edf(NIGHT, preload=True, verbose="error")
    raw.filter(0.4, 35, method="iir", iir_params={"order": 4, "ftype": "butter"}, verbose="error")
    raw.notch_filter(NOTCHES, verbose="error")
    return raw.resample(100, npad="auto", verbose="error").get_data()


def with_scipy():
    with open(NIGHT, "rb") as file:
        count = int(file.read(256)[252:])
        fields = file.read(256 * count)
        lengths = [int(fields[216 * count + 8 * i:][:8]) for i in range(count)]
        records = np.fromfile(file, "<i2").reshape(-1, sum(lengths))
    sections = np.vstack([signal.butter(4, [0.4, 35], "bandpass", fs=256, output="sos")]
                         + [signal.tf2sos(*signal.iirnotch(hz, 30, 256)) for hz in NOTCHES])
    # The gain is left out, since the scaling cancels it.
    channels = np.split(records, np.cumsum(lengths)[:-1], axis=1)[:6]
    return np.stack([signal.resample_poly(signal.sosfiltfilt(sections, x.ravel().astype(float)), 25, 64) for x in channels])


def run(index):
    data = with_mne() if peer == "MNE" else with_scipy()
    low, median, high = np.percentile(data, [25, 50, 75], axis=1, keepdims=True)
    scaled = np.clip((data - median) / (high - low), -20, 20).astype(np.float32)
    with open(folder / f"peer-{os.getpid()}-{index}.npy", "wb") as file:
        np.save(file, scaled)
        os.fsync(file)  # as the store does
    return scaled


seconds, result = measure(run, 1 if peer == "MNE" else 2, warm_up=0)
peak = peak_mb()
ours = np.load(folder / "ours.npy")
report(seconds, peak, relative(result[:, 3000:-3000], ours[:, 3000:-3000]))
