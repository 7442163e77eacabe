import pytest

import welly_petro as wp
from tests.made_up import LAYER_RW, layer_cake

TOPS = {"Cap": 1000.0, "Gas": 1010.0, "Tight": 1020.0, "Water": 1030.0, "Floor": 1040.0}


@pytest.fixture(scope="session")
def run_cake():
    """Interprets the layer cake, whose gas sand is 10 m of φ 0.2 and Sw 0.25."""

    def run(well=None, recipe="classic", **settings):
        settings = {"rw": LAYER_RW, "gr_clean": 20, "gr_shale": 120, "tops": TOPS} | settings
        return wp.interpret(layer_cake() if well is None else well, recipe, **settings)

    return run


@pytest.fixture(scope="session")
def cake(run_cake):
    return run_cake()
