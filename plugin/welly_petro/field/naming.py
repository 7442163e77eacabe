"""A name for each input's outputs, so that none lands on another's, or on an input."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from welly_petro.io import safe_filename
from welly_petro.io.batch_files import digest, earlier_records, read_record
from welly_petro.results.saving import REPORTS, output_paths

REPORT = "_report.txt"
SUMMARY, STANDARDIZATION = "summary", "standardization"
# Leaves room for what is added to a name, within the length that a file name is cut to.
_LONGEST_BYTES = 120


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def inputs_in(folder: Path, inputs: Iterable[Path]) -> list[Path]:
    """The inputs that lie in the folder, or are links to files there."""
    home = _real(folder)
    forms = (form for path in inputs for form in (_real(path.parent) / path.name, _real(path)))
    return list(dict.fromkeys(form for form in forms if form.parent == home))


def without_outputs(files: Sequence[Path], folder: Path) -> list[Path]:
    """The files, less those that an earlier batch made in the folder from others among them."""
    sources = {str(_real(path)) for path in files}
    records = {path: read_record(folder, path.stem) for path in inputs_in(folder, files)}
    made = {
        path
        for path, record in records.items()
        if record.get("source") in sources and path.name in record.get("outputs", ())
    }
    return [path for path in files if not made or _real(path) not in made]


def _is_anothers(record: dict[str, Any] | None, path: Path) -> bool:
    """Return whether an earlier batch made these outputs of another file, not just a moved one."""
    if not record or record.get("source") == str(_real(path)):
        return False
    if "contents" not in record:
        return Path(record.get("source", "")).is_file()
    return bool(record["contents"][:1] != [digest(path)])


def output_stems(
    names: Sequence[Path], folder: Path, table_format: str, inputs: Iterable[Path]
) -> list[str]:
    """A stem for each. Those of one name get their folder's in front, and failing that a number."""
    every = output_paths(folder, "x", table_format, (), more=("conclusion", *REPORTS))
    endings = [path.name[1:] for path in every.values()]
    protected = {path.name.casefold() for path in inputs_in(folder, inputs)}
    repeats = Counter(path.stem.casefold() for path in names)
    taken, stems = {STANDARDIZATION}, []
    earlier = {stem.casefold(): record for stem, record in earlier_records(folder).items()}
    for path in names:
        own = path.stem.casefold()
        is_shared = repeats[own] > 1 or _is_anothers(earlier.get(own), path)
        name = f"{path.parent.name}_{path.stem}" if is_shared and path.parent.name else path.stem
        base = safe_filename(safe_filename(name).encode()[:_LONGEST_BYTES].decode(errors="ignore"))
        stem, number = base, 1
        while True:
            if stem.casefold() in taken or _is_anothers(earlier.get(stem.casefold()), path):
                number += 1
                stem = f"{base}_{number}"
            elif any((stem + ending).casefold() in protected for ending in (*endings, REPORT)):
                stem += "_WP"
            else:
                break
        taken.add(stem.casefold())
        stems.append(stem)
    return stems
