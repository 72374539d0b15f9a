"""Stages an EDF file with an exported model, and prints each window's onset, label and probability.

    python3 stage_onnx.py MODEL.onnx NIGHT.edf [CHANNEL ...]

The channels are named as in the file; by default they are those of the model's metadata. It needs MNE, SciPy and onnxruntime.
Unlike `eegfm predict`, it derives no channels, rejects no windows, corrects no units and takes no recording with gaps.
"""
import json
import os
import sys
from fractions import Fraction

os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")  # ONNX Runtime reads this when it starts

import mne
import numpy as np
import onnxruntime
from scipy import signal


def read(path, channel):
    """One channel in microvolts, and its rate. It is read alone, since MNE would bring several to one rate."""
    names = mne.io.read_raw_edf(path, verbose="error").ch_names
    label = channel if channel in names else f"EEG {channel}"
    if label not in names:
        sys.exit(f"{path}: has no channel '{channel}'; name the channels after the file, from {', '.join(names)}.")
    raw = mne.io.read_raw_edf(path, include=[label], verbose="error")
    return raw.get_data()[0] * 1e6, raw.info["sfreq"]


def filter_and_resample(samples, rate, settings):
    nyquist = min(rate, settings["rate_hz"]) / 2
    low, high = (edge if edge and edge < nyquist else None for edge in (settings["high_pass_hz"], settings["low_pass_hz"]))
    sections = []
    if low or high:
        edges, kind = ([low, high], "bandpass") if low and high else (low, "highpass") if low else (high, "lowpass")
        sections.append(signal.butter(settings["filter_order"], edges, kind, fs=rate, output="sos"))
    for notch in settings["notches_hz"]:
        if notch < rate / 2:
            sections.append(signal.tf2sos(*signal.iirnotch(notch, settings["notch_q"], rate)))
    if sections:
        samples = signal.sosfiltfilt(np.vstack(sections), samples)
    ratio = Fraction(settings["rate_hz"] / rate).limit_denominator(10_000)
    return signal.resample_poly(samples, ratio.numerator, ratio.denominator)


def scale_and_cut(samples, length, settings):
    windows = samples[: len(samples) // length * length].reshape(-1, length)
    match settings["scaling"]:
        case "none":
            return windows
        case "hundred_microvolts":
            return windows / 100
        case "window_percentile":
            return windows / (np.quantile(abs(windows), 0.95, axis=1, keepdims=True) + 1e-8)
        case "robust":
            lower, centre, upper = np.quantile(samples, [0.25, 0.5, 0.75])
            width = upper - lower
        case "z_score":
            centre, width = samples.mean(), samples.std()
        case other:
            sys.exit(f"This script does not know the scaling '{other}'.")
    limit = settings["clip"] or np.inf
    return np.clip((windows - centre) / (width or 1), -limit, limit)


def refuse_gaps(path):
    """MNE would join the pieces of a discontinuous file, and so shift every later onset."""
    with open(path, "rb") as file:
        if file.read(197).endswith(b"EDF+D"):
            sys.exit(f"{path}: is EDF+D, which may have gaps; stage it with eegfm predict.")


def main(model, night, *channels):
    refuse_gaps(night)
    session = onnxruntime.InferenceSession(model, providers=["CPUExecutionProvider"])
    metadata = {key: json.loads(value) for key, value in session.get_modelmeta().custom_metadata_map.items()}
    if not channels and not metadata["channels"]:
        sys.exit(f"{model}: names no channels; name them after the file.")
    settings = metadata["preprocessing"]
    length = round(metadata["window_s"] * settings["rate_hz"])
    signals = [filter_and_resample(*read(night, name), settings) for name in channels or metadata["channels"][0]]
    windows = np.stack([scale_and_cut(samples, length, settings) for samples in signals], axis=1).astype(np.float32)

    for index, window in enumerate(windows):
        probabilities = session.run(["probabilities"], {"windows": window[None]})[0][0]
        print(f"{index * metadata['window_s']:g},{metadata['classes'][probabilities.argmax()]},{probabilities.max():.4f}")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 2 else sys.exit(__doc__)
