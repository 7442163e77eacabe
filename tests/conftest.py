import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

from welly_petro import quantities, registry
from welly_petro.curves import labels, mnemonics, roles

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def real_wells():
    """The folder of public logs, which may not be copied into the project."""
    folder = os.environ.get("WELLY_PETRO_WELLS")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set WELLY_PETRO_WELLS to the folder of real wells")
    return Path(folder)


@pytest.fixture(scope="session")
def tables():
    return ROOT / "tests" / "data"


@pytest.fixture(scope="session")
def samples():
    return ROOT / "sample_wells"


@pytest.fixture
def own_registry():
    """Whatever the test registers is forgotten afterwards."""
    registry.load_plugins()
    tables = [registry._MODELS, registry._CLASSIFIERS, registry._RECIPES, roles._ROLES]
    tables += [quantities.LOGS, quantities.QUANTITIES, mnemonics._KNOWN, labels.SCALES]
    saved = [dict(table) for table in tables]
    yield
    for table, before in zip(tables, saved, strict=True):
        table.clear()
        table.update(before)


@pytest.fixture(scope="session")
def benchmark_wells(real_wells):
    """The public wells with answers, which lie beside the other real wells."""
    folder = real_wells.parent / "benchmark" / "wells"
    if not folder.is_dir():
        pytest.skip("the benchmark's wells are not beside WELLY_PETRO_WELLS")
    return folder
