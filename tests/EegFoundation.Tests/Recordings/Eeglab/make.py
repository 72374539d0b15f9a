"""Writes the synthetic sets beside it with SciPy and h5py. Sample s of channel c is 100 c + s."""
from pathlib import Path

import h5py
import numpy as np
from scipy.io import savemat

HERE = Path(__file__).parent
DATA = (100 * np.arange(3)[:, None] + np.arange(50)).astype("f4")
EMPTY = np.zeros((0, 0))
TABLES = {
    "chanlocs": {"labels": ["C3", "Öz", "HEOG"], "type": ["EEG", EMPTY, "eog"]},
    "event": {"type": ["go", "boundary", 7.0], "latency": [6.0, 20.5, 31.0], "duration": [EMPTY, 15.0, 2.0]},
}
FIELDS = {"setname": "synthetic", "nbchan": 3.0, "trials": 1.0, "pnts": 50.0, "srate": 10.0, "data": DATA, "ref": "A1 A2"}


def mat5(name, flat=False, compressed=False):
    eeg = dict(FIELDS)
    for key, table in TABLES.items():
        eeg[key] = np.empty((1, 3), [(field, object) for field in table])
        for field, values in table.items():
            for index, value in enumerate(values):
                eeg[key][field][0, index] = value
    savemat(HERE / name, eeg if flat else {"EEG": eeg}, do_compression=compressed)


def put(group, name, value, **storage):
    if isinstance(value, str):
        kind, array = "char", np.array([[ord(letter) for letter in value]], "u2")
    else:
        array = np.atleast_2d(value)
        kind = "single" if array.dtype == "f4" else "double"
    dataset = group.create_dataset(name, data=array.T if array.size else np.zeros(2, "u8"), **storage)
    dataset.attrs["MATLAB_class"] = np.bytes_(kind)
    if not array.size:
        dataset.attrs["MATLAB_empty"] = np.uint8(1)
    return dataset


def mat73(name, flat=False, data=DATA, **storage):
    with h5py.File(HERE / name, "w", userblock_size=512) as file:
        eeg, refs = file if flat else file.create_group("EEG"), file.create_group("#refs#")
        for key, value in FIELDS.items():
            put(eeg, key, data, **storage) if key == "data" else put(eeg, key, value)
        for key, table in TABLES.items():
            group = eeg.create_group(key)
            group.attrs["MATLAB_class"] = np.bytes_("struct")
            for field, values in table.items():
                cells = [[put(refs, f"{key}{field}{index}", value).ref] for index, value in enumerate(values)]
                chunks = (2, 1) if storage and field == "latency" else None
                group.create_dataset(field, data=cells, dtype=h5py.ref_dtype, chunks=chunks)
    add_header(name)


def add_header(name):
    with open(HERE / name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def refused(name, fill):
    with h5py.File(HERE / name, "w", userblock_size=512) as file:
        fill(file)
    add_header(name)


mat5("scipy_flat.set", flat=True)
mat5("scipy_compressed.set", compressed=True)
mat73("hdf5_flat.set", flat=True)
mat73("hdf5_chunked.set", chunks=(16, 2), compression="gzip", shuffle=True, fletcher32=True)
mat73("hdf5_external.set", data="hdf5_external.fdt")
DATA.T.tofile(HERE / "hdf5_external.fdt")
refused("hdf5_cycle.set", lambda file: file.__setitem__("EEG", file))
refused("hdf5_unwritten.set", lambda file: file.create_dataset("data", (10**9, 64), "f4", chunks=(1000, 64)))
refused("hdf5_elsewhere.set", lambda file: file.create_dataset("data", (50, 3), "f4", external=[("../other.bin", 0, 600)]))
