"""Draws docs/methods.png from the table of methods in docs/results.md. It needs Matplotlib."""
import pathlib
import re

import matplotlib.pyplot as plt

docs = pathlib.Path(__file__).resolve().parent.parent / "docs"
section = (docs / "results.md").read_text().split("### Every method")[1].split("\n#")[0]
rows = [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in section.splitlines() if re.match(r"\| (`|Band)", line)]
band_power = next(row for row in rows if row[0].startswith("Band"))
rows.remove(band_power)


def kappa(cell):
    """The middle of accuracy / kappa / macro F1."""
    return float(cell.split("/")[1])


rows.sort(key=lambda row: kappa(row[1]))
figure, panels = plt.subplots(1, 2, sharex=True, sharey=True, figsize=(9, 5.5), layout="constrained")
for panel, title, column in zip(panels, ["kNN", "Linear probe"], [1, 3]):
    names = [row[0] for row in rows]
    pretrained, untrained = [kappa(row[column]) for row in rows], [float(row[column + 1]) for row in rows]
    panel.hlines(names, untrained, pretrained, color="#BBBBBB", zorder=1)
    panel.scatter(pretrained, names, color="#0072B2", label="Pretrained", zorder=3)
    panel.scatter(untrained, names, facecolor="white", edgecolor="#D55E00", label="Untrained", zorder=2)
    panel.axvline(kappa(band_power[column]), color="#009E73", linestyle="--", label="Band power", zorder=0)
    panel.set(title=title, xlabel="Cohen's κ (chance is 0)")
    panel.spines[["top", "right"]].set_visible(False)
panels[0].legend(loc="upper left", frameon=False)
figure.savefig(docs / "methods.png", dpi=110)
