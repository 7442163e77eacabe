"""Unit labels in their many spellings, and how each converts to a standard unit."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from welly_petro.arrays import Array, above_zero
from welly_petro.curves.spelling import fold
from welly_petro.models.neutron_materials import SIGMA_TIMES_LIFETIME

_SPELLINGS = {
    "m": "meter meters metre metres mtr м метр метры метри метрів метров метер",
    "ft": "f feet foot фут футы фути футов футів фт",
    "0.1in": ".1in .1inch 0.1inch",
    "in": 'inch inches ins " дюйм дюймы дюйми',
    "dm": "дм",
    "cm": "см sm",
    "mm": "мм millimeter millimeters millimetre millimetres",
    "km": "км",
    "us/m": "usec/m uspm us/meter us/metre mks/m mksec/m mksek/m mcs/m мкс/м мксек/м microsec/m",
    "us/ft": "us/f usec/ft usec/f uspf us/foot us/feet mks/ft мкс/фут мкс/фт microsec/ft",
    "m/s": "m/sec mps м/с м/сек",
    "km/s": "km/sec км/с км/сек",
    "ft/s": "f/s ft/sec fps",
    "g/cm3": "g/c3 g/cc gm/cc gr/cc gcc gcm3 g/cm gm/cm3 gr/cm3 g/sm3 g/s3 grams/cc г/см3 гр/см3 "
    "г/куб.см г/см.куб t/m3 т/м3",
    "kg/m3": "k/m3 k/m kgm3 кг/м3 кг/куб.м",
    "v/v": "v/v_decimal dec decp decimal frac fraction fractional m3/m3 ft3/ft3 cf/cf cfcf vol/vol "
    "д.ед дол.ед доли долиед долиединицы д.е д.од ч.од част.од частки часткиод d.ed отн.ед відн.од",
    "%": "pu lpu spu dpu pct perc percent percnt prcnt pers proc проц процент проценты відс "
    "відсотки %v/v vol% wt% %bv %pv %vol об.%",
    "ohm.m": "ohm/m ohm ohms ohm-meter ohm-metre ohmmeters ohm.m2/m Ом·м Ом Ом/м om/m",
    "mS/m": "mmho/m mmhos/m mmho mmhos mmh/m mmo/m mSm/m mSim/m мСм/м мСим/м мСм",
    "S/m": "mho/m mhos/m Sm/m См/м Сим/м",
    "b/e": "barn barns barns/e barn/e b/el b/elec barns/electron b/electron барн б/эл",
    "mV": "mvolt mvolts millivolt millivolts мВ",
    "V": "volt volts В",
    "c.u.": "capu 1e-3/cm 10-3/cm е.з",
    "us": "usec mks мкс мксек",
    "ms": "msec мс мсек",
    "s": "sec second seconds сек",
    "1/ms": "ms-1 1/msec 1/мс мс-1",
    "1/s": "s-1 1/sec 1/с с-1",
    "degC": "C celsius градС град.Цельсия",
    "degF": "F fahrenheit",
    "K": "degK kelvin",
    "MPa": "МПа",
    "kPa": "кПа",
    "bar": "bars бар",
    "atm": "атм",
    "kgf/cm2": "кгс/см2",
    "psi": "psia psig",
    "mD": "мД мДарси millidarcy millidarcies",
    "D": "darcy darcies Д Дарси",
    "uD": "microdarcy мкД",
    "m2": "",
    "um2": "мкм2",
    "1e-3um2": "10-3um2 10-3мкм2 10-15m2 10-15м2 фм2",
    "ppm": "g/t г/т mg/kg мг/кг 10-4%",
    "gAPI": "api apigr api-gr",
    "uR/h": "ur/hr mkr/h mkr/ch мкР мкР/ mkr мкР/ч мкР/час мкР/год",
    "counts": "cps cpm c/s c/min cnts count imp/min imp/s imp/sec имп/мин имп/с имп/сек имп імп/хв "
    "cond.u імп/с UE у.е усл.ед ум.од у.о усл усл.е usl usl.ed ст.ед napi",
    "deg": "dega degree degrees град градусы градуси",
}
_SYMBOLS = str.maketrans(
    {"µ": "u", "μ": "u", "Ω": "ohm", "\u2126": "ohm", "³": "3", "²": "2", "¹": "1", "°": "deg"}
    | {"⁵": "5"}
)
_PUNCTUATION = re.compile(r"[\s.*·∙⋅×^_\-⁻()\[\]]")
_SET_OFF = re.compile(r"[,(\[]\s*([^\s,;()\[\]]+)(?=\s*(?:$|[,;)\]]|[-–]\s))")
_NO_UNIT = {"", "NONE", "UNITLESS", "UNKNOWN", "UNKN", "NA", "N/A", "NAN", "?", fold("б/р")}


@lru_cache(maxsize=4096)
def _key(label: str) -> str:
    return _PUNCTUATION.sub("", fold(label.translate(_SYMBOLS)))


def _units_by_key() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for unit, spellings in _SPELLINGS.items():
        for spelling in (unit, *spellings.split()):
            found.setdefault(_key(spelling), []).append(unit)
    return found


_UNITS = _units_by_key()


@dataclass(frozen=True)
class Conversion:
    """standard = factor × (value + offset), or factor / value if `reciprocal`."""

    factor: float = 1.0
    offset: float = 0.0
    reciprocal: bool = False

    def __call__(self, values: Array) -> Array:
        if self.reciprocal:
            return self.factor / above_zero(values)
        if self == Conversion():
            return values
        # Dividing by 100 gives the 0.17 that was meant, where multiplying by 0.01 does not.
        if self.factor in (0.01, 0.001):
            return values / round(1 / self.factor)
        return (values + self.offset) * self.factor


def _scales(factors: dict[str, float], reciprocal: bool = False) -> dict[str, Conversion]:
    return {unit: Conversion(factor, reciprocal=reciprocal) for unit, factor in factors.items()}


_FOOT = 0.3048
_TIMES = _scales({"s": 1, "ms": 1e-3, "us": 1e-6})

# For each standard unit, the units that convert to it.
SCALES: dict[str, dict[str, Conversion]] = {
    "m": _scales(
        {"m": 1, "ft": _FOOT, "0.1in": 0.00254, "in": 0.0254}
        | {"dm": 0.1, "cm": 0.01, "mm": 0.001, "km": 1000}
    ),
    "us/m": _scales({"us/m": 1, "us/ft": 1 / _FOOT})
    | _scales({"m/s": 1e6, "km/s": 1e3, "ft/s": 1e6 / _FOOT}, reciprocal=True),
    "m/s": _scales({"m/s": 1, "km/s": 1000, "ft/s": _FOOT})
    | _scales({"us/m": 1e6, "us/ft": 1e6 * _FOOT}, reciprocal=True),
    "g/cm3": _scales({"g/cm3": 1, "kg/m3": 0.001}),
    "v/v": _scales({"v/v": 1, "%": 0.01}),
    "%": _scales({"%": 1, "v/v": 100}),
    "ohm.m": _scales({"ohm.m": 1}) | _scales({"mS/m": 1000, "S/m": 1}, reciprocal=True),
    "mS/m": _scales({"mS/m": 1, "S/m": 1000}) | _scales({"ohm.m": 1000}, reciprocal=True),
    "b/e": _scales({"b/e": 1}),
    "mV": _scales({"mV": 1, "V": 1000}),
    "c.u.": _scales(
        {"c.u.": 1, "1/ms": SIGMA_TIMES_LIFETIME / 1e3, "1/s": SIGMA_TIMES_LIFETIME / 1e6}
    )
    | _scales({"us": SIGMA_TIMES_LIFETIME, "ms": SIGMA_TIMES_LIFETIME / 1e3}, reciprocal=True),
    "degC": {"degC": Conversion(), "degF": Conversion(5 / 9, -32.0), "K": Conversion(1.0, -273.15)},
    "MPa": _scales(
        {"MPa": 1, "kPa": 0.001, "bar": 0.1, "atm": 0.101325}
        | {"kgf/cm2": 0.0980665, "psi": 0.006894757}
    ),
    "mD": _scales(
        {"mD": 1, "D": 1000, "uD": 0.001, "um2": 1013.25, "1e-3um2": 1.01325, "m2": 1.01325e15}
    ),
    "ppm": _scales({"ppm": 1, "%": 1e4}),
}


def add_standard_unit(unit: str) -> None:
    """Let curves be converted to a unit that no built-in quantity has, such as ms or ft."""
    if not unit or unit in SCALES:
        return
    if unit not in _UNITS.setdefault(_key(unit), []):
        _UNITS[_key(unit)].append(unit)
    SCALES[unit] = {unit: Conversion()}
    for family in (_TIMES, *SCALES.values()):
        plain = {name: c.factor for name, c in family.items() if c == Conversion(c.factor)}
        if own := plain.get(unit_of(unit) or unit):
            SCALES[unit] |= _scales({name: factor / own for name, factor in plain.items()})
            return


def is_blank(label: str) -> bool:
    """Whether the label names no unit at all."""
    return _key(label) in _NO_UNIT


def unit_of(label: str, standard: str | None = None) -> str | None:
    """The usual spelling of a label; with `standard`, only if it converts to that unit."""
    for unit in _UNITS.get(_key(label), ()):
        if standard is None or unit in SCALES.get(standard, ()):
            return unit
    return None


def unit_in_text(texts: Iterable[str], standard: str) -> str:
    """The one fitting unit that the texts give after a comma or in brackets: `ИК, мСм/м`."""
    labels = (label for text in texts for label in _SET_OFF.findall(text[:500]))
    # A lone letter in a description is seldom a unit, but for the metre.
    units = {unit_of(label, standard) for label in labels if len(label) > 1 or label in "mм%"}
    found = [unit for unit in units if unit]
    return found[0] if len(found) == 1 else ""


def metres_per_unit(label: str) -> float | None:
    """The length of a unit such as `FT`, `.1IN` or `м` in metres; None if it is no length."""
    unit = unit_of(label, "m")
    return None if unit is None else float(SCALES["m"][unit].factor)
