"""Make the manual's pictures from the sample wells, and the tutorial's notebook.

Run `python docs/make.py`.
"""

import json
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import welly_petro as wp
from welly_petro.plots.crossplots import KINDS

DOCS = Path(__file__).parent


def figures() -> Iterator[tuple[str, Any]]:
    """Yield each kind of figure with its name."""
    sample, tops = wp.sample_path, wp.sample_path("synthetic_tops.csv")
    zones = {"Cap": 2000, "Main sand": 2022, "Coal measures": 2068, "Carbonates": 2112}
    mixed = wp.read_las(sample("mixed_section.las")).petro.interpret(tops=zones)
    yield "log", mixed.plot()
    well = wp.read_las(sample("synthetic_46.las"))
    store = well.petro.interpret("bohorodchany", tops=tops)
    yield "log_uk", store.plot(top=1095, base=1160, lang="uk")
    for kind in KINDS:
        depths = {"top": 2022, "base": 2068} if kind == "laterolog_induction" else {}
        result = store if kind in ("cement", "dn_laterolog") else mixed
        yield kind, result.crossplot(kind, **depths)
    models = ["archie", "clay_carbonate", "simandoux", "indonesia"]
    yield "compare", well.petro.compare(models, "bohorodchany", top=1095, base=1145).plot()
    wells = [sample(f"synthetic_{number}.las") for number in (46, 51, 60, 83, 105)]
    yield "calibration", wp.calibrate.porosity(wells, sample("synthetic_core.csv")).plot()
    cases = store.uncertainty({"rw": "20%", "m": 0.1, "KP": 0.015, "sw_cutoff": 0.05})
    yield "uncertainty", cases.plot(top=1095, base=1145)
    yield "tornado", cases.plot_tornado()
    surveys = sorted(tops.parent.glob("survey_46_*.las"))
    yield "monitor", well.petro.monitor(surveys, recipe="bohorodchany", tops=tops).plot()
    field = wp.field.interpret_wells(
        sorted(tops.parent.glob("synthetic_*.las")),
        "bohorodchany",
        tops=tops,
        positions=sample("synthetic_positions.csv"),
        surveys=sorted(tops.parent.glob("survey_*.las")),
        standardize="Cap",
        progress=False,
    )
    yield "map", field.map("gas_column", zone="Store").plot()
    yield "lifetime_map", field.map("tau_measured", zone="Store").plot()
    yield "panel", field.panel([f"Synthetic {n}" for n in (60, 46, 105, 83)], hang="Store")
    yield "standardization", field.scale and field.scale.plot()


def notebook(page: str) -> str:
    """Return a Markdown page as a notebook, with a cell for each block of Python."""
    cells = []
    for place, text in enumerate(re.split(r"^```python\n(.*?)^```", page, flags=re.M | re.S)):
        cell = {"id": f"cell-{place}", "metadata": {}, "source": text.strip().splitlines(True)}
        code = {"cell_type": "code", "execution_count": None, "outputs": []}
        cells += [cell | (code if place % 2 else {"cell_type": "markdown"})] * bool(text.strip())
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    book = {"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(book, indent=1, ensure_ascii=False) + "\n"


def main(folder: Path = DOCS) -> None:
    """Write `pictures/` and `tutorial.ipynb`."""
    (folder / "pictures").mkdir(exist_ok=True)
    with warnings.catch_warnings(action="ignore", category=wp.PetroWarning):
        for name, figure in figures():
            figure.savefig(folder / "pictures" / f"{name}.png", dpi=90 if name == "log" else 70)
    tutorial = (DOCS / "tutorial.md").read_text("utf-8")
    (folder / "tutorial.ipynb").write_text(notebook(tutorial), "utf-8")


if __name__ == "__main__":
    main()
