"""Writes the small synthetic FIF files beside it with MNE, and prints what MNE reads from them."""
import os
from datetime import datetime, timezone

import mne
import numpy as np

os.chdir(os.path.dirname(os.path.abspath(__file__)))
mne.set_log_level("ERROR")


def make(dated=True):
    """Six seconds at 50 Hz from sample 125. Sample i of the first channel is i microvolts."""
    names = ["C3", "A channel with a long name", "EOG", "STI 014"]
    info = mne.create_info(names, 50, ["eeg", "eeg", "eog", "stim"])
    for channel in info["chs"][:3]:
        channel["cal"] = 2.0**-26
    data = np.arange(300) * np.array([[1e-6], [-1e-6], [5e-7], [0]])
    for start, stop, code in [(0, 5, 9), (20, 25, 2), (25, 30, 6), (30, 35, 4), (260, 300, 1)]:
        data[3, start:stop] = code
    raw = mne.io.RawArray(data, info, first_samp=125)
    raw.info["bads"] = [names[1]]
    raw.set_meas_date(datetime(2020, 3, 4, 22, 30, tzinfo=timezone.utc) if dated else None)
    return raw.set_annotations(mne.Annotations([1.5], [0.5], ["a: b"]))


def save(raw, name, **options):
    raw.save(name, overwrite=True, buffer_size_sec=1, **options)
    back = mne.io.read_raw_fif(name)
    notes = [(note["onset"] - back.first_time, note["duration"], note["description"]) for note in back.annotations]
    print(name, back.n_times, notes, (mne.find_events(back) - [back.first_samp, 0, 0])[:, ::2].tolist())


for kind in ["short", "int", "single", "double"]:
    save(make(), f"{kind}_raw.fif.gz", fmt=kind)
save(make(dated=False), "undated_raw.fif")
save(mne.concatenate_raws([make(), make()]), "joined_raw.fif.gz")
for name, duration in [("skip", 2), ("zeros", 0.5)]:
    save(make().set_annotations(mne.Annotations([2], [duration], ["BAD_ACQ_SKIP"])), f"{name}_raw.fif.gz")
save(make(), "split_raw.fif", split_size=2**20 + 5500)
make().apply_hilbert().save("complex_raw.fif.gz", overwrite=True)
epochs = mne.make_fixed_length_epochs(make().crop(0, 1), 0.5, preload=True)
epochs.save("s01-epo.fif.gz", overwrite=True)
epochs.average().save("s01-ave.fif.gz", overwrite=True)
