"""The columns of laboratory tables, in English, Ukrainian and Russian."""

from dataclasses import replace

from welly_petro.io import Column
from welly_petro.io.tables import synonyms as known

_FIELD = Column("field", "field name|родовище|месторождение", text=True)
_PLUG = Column(
    "plug",
    "plug no|plug id|sample|sample no|sample id|зразок|№ зразка|номер зразка|образец|№ образца|"
    "номер образца|лаб №",
    text=True,
)
_PLACE = (_FIELD, known.WELL, known.DEPTH, known.TOP, known.BASE)
READINGS = tuple(spec for spec in known.READINGS if spec.name not in ("phi", "vcl", "perm"))

CORE = (*_PLACE, known.CORE_PHI, known.CORE_PERM, known.CORE, known.VCL)

RESISTIVITY = (
    *(*_PLACE, _PLUG, known.CORE_PHI, known.CORE_PERM, known.SW),
    Column("swr", "swi|swirr|residual water|кво|кзв|ков|залишкова вода|остаточная вода", "swr"),
    Column("ri", "resistivity index|ir|рн|параметр насичення|параметр насыщения"),
    Column("ff", "formation factor|frf|f|рп|параметр пористості|параметр пористости"),
    Column("rt", "resistivity|ρп|ρнп|питомий опір|удельное сопротивление|уэс|пео", "rt"),
    Column("ro", "r0|ρвп|рвп", "rt"),
    Column("rw", "brine resistivity|water resistivity|ρв|рв", "rw"),
    Column("g", "pore gradient"),
)

CEMENT = (
    *(*_PLACE, known.CORE_PHI),
    Column("cement", "cement type|label|цемент|тип цементу|тип цемента", text=True),
)

_PER_GPA = ("", " 1/GPa", " GPa-1", " 1/ГПа", " ГПа-1")


def _compressibility(name: str, words: str) -> Column:
    return Column(name, "|".join(word + unit for word in words.split("|") for unit in _PER_GPA))


ACOUSTIC = (
    *(*_PLACE, _PLUG),
    replace(known.CORE_PHI, synonyms=f"{known.CORE_PHI.synonyms}|total porosity"),
    Column("vp", "vp ms|p velocity", "vp"),
    Column("vs", "vs ms|s velocity", "vp"),
    Column("dt", "Δt|dtp", "dt"),
    Column("rhob", "bulk density|density|rho|густина|плотность", "rhob"),
    Column(
        "stress",
        "effective pressure|effective stress|peff|pressure|p|ефективний тиск|тиск|реф|"
        "эффективное давление|давление|рэф",
        "pressure",
    ),
    Column("state", "saturation|fluid|стан|насичення|состояние|насыщение", text=True),
    _compressibility("beta", "beta|compressibility|β|стисливість|сжимаемость"),
    _compressibility("beta_liquid", "beta liquid|beta saturated|beta wet"),
    _compressibility("beta_dry", "beta dry"),
)
