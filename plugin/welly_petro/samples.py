"""The sample data that is installed with the package."""

from importlib.resources import files
from pathlib import Path

from welly_petro.errors import unknown


def sample_path(name: str) -> Path:
    """Find a sample file.

    Args:
        name: Such as `synthetic_46.las` or `bohorodchany_beds.csv`.

    Returns:
        Its path.

    Example:
        wp.read_las(wp.sample_path("synthetic_46.las"))
    """
    folder = Path(str(files("welly_petro.sample_wells")))
    if not (folder / name).is_file():
        raise unknown("sample", name, sorted(p.name for p in folder.glob("*.[lc][as][sv]")))
    return folder / name
