"""What a curve's description says of the tool that recorded it."""

import re

from welly_petro.curves.labels import is_blank, unit_of

# Words that make a curve something about a log, and not the log itself.
_NOT_A_READING = (
    r"correction|ratio|error|deviation|quality|flag|matrix|apparent (water|fluid)|tension|"
    r"temperat|synthetic|predict|model|reconstr|calcul|comput|baseline|cut-?off|index|volume|"
    r"stoneley|lamb|window|spectr|time after|formation water|filtrate|grain|clay|shale|core|"
    r"integrat|single.?point|resistance|casing|\b(min|max|std)|фильтрат|фільтрат|ламб|керн"
)
_DEEP, _MEDIUM = r"\bdeep|глубок|глибок", r"\bmed(ium|res|\b)|средн|середн"
_SHALLOW = r"\bshal|\bshort|\b16.?(in|n|\")"
_FLUID = r"\bmud|fluid|раствор|розчин|резистивим"
# For each unit, the words and the mnemonic that they stand for. The first that fits counts.
_BY_UNIT = {
    "ohm.m": (
        (_FLUID, "REZ"),
        (r"micro.*(norm|2 ?in)|микропот|мікропот", "MNOR"),
        (r"micro.*(inv|later(al)?\b)|микроград|мікроград", "MINV"),
        (r"micro|flushed|микробок|мікробок", "MSFL"),
        (_SHALLOW, "RSHAL"),
        (_MEDIUM, "RMED"),
        (rf"{_DEEP}|true (formation )?res", "RDEP"),
        (r"long normal|\b64.?(in|n|\")", "LN64"),
        (r"laterolog|боков|бічн", "LL"),
        (r"induct|индукц|індукц", "IL"),
    ),
    "mS/m": ((_FLUID, ""), (_MEDIUM, "CILM"), (_DEEP, "CILD"), (r"induct|индукц|індукц", "COND")),
    "us/m": (
        (r"shear|попереч", "DTS"),
        (r"sonic|acoustic|compress|slowness|delta.?t|(transit|travel) time|акуст|интервальн", "DT"),
    ),
    "g/cm3": ((_FLUID, ""), (r"bulk dens|^(comp\w* )?density|плотност|густин", "RHOB")),
    "v/v": (
        (r"neutron.*dens|dens.*neutron|total|effective|cross", ""),
        (r"neutron|нейтрон|водород", "NPHI"),
        (r"density por", "DPHI"),
        (r"(sonic|acoustic) por", "SPHI"),
    ),
    "b/e": ((r"", "PEF"),),
    "mV": ((r"spontaneous|self.?pot|самопроизв|самочинн|собственн", "SP"),),
    "m": ((r"bit size|долот", "BS"), (r"caliper|hole diam|каверн", "CALI")),
}
_GAMMA_UNITS = ("gAPI", "uR/h", "counts")
_MATRICES = {
    "sandstone": r"sand|\bss\b|quartz|2[.,]?65|песчан|пісков",
    "limestone": r"lime|\bls\b|calcite|2[.,]?71|известн|вапняк",
    "dolomite": r"dolo|2[.,]?8[57]|доломи|доломі",
}
_MATRIX_IN_NAME = {
    "sandstone": r"(SS|_SAN\w*|^[ND]P(HS|RS))$",
    "limestone": r"(LS|_LIM\w*|^[ND]P(HL|RL))$",
    "dolomite": r"(DL|_DOL\w*|^[ND]P(HD|RD))$",
}


def described_as(description: str, label: str) -> str | None:
    """Return the usual mnemonic of the log that a description and a unit together describe.

    It is empty if the description is of something else, and None if it says nothing.

    >>> described_as("Sonic travel time", "us/ft"), described_as("Sonic travel time", "us")
    ('DT', None)
    """
    text = re.sub(r"^[\d\s]+(?=[^\W\d]{3})", "", description[:200].lower())
    if re.search(r"dens\w* ?corr(ection|\b)", text) and unit_of(label, "g/cm3"):
        return "DRHO"
    if re.search(_NOT_A_READING, text):
        return ""
    if unit_of(label) in _GAMMA_UNITS or is_blank(label):
        if re.search(r"neutron|нейтрон", text):
            return "NEUT" if unit_of(label) == "counts" else None
        if re.search(r"gamma|гамм?а", text) and not re.search(
            r"dens|gamma.gamma|гамма.гамма", text
        ):
            return "GR"
        return None
    rules = next((rules for unit, rules in _BY_UNIT.items() if _measures(label, unit)), ())
    return next((mnemonic for words, mnemonic in rules if re.search(words, text)), None)


def _measures(label: str, standard: str) -> bool:
    """Return whether a label is a unit of this kind, and not of its reciprocal."""
    unit = unit_of(label, standard)
    reciprocals = {"ohm.m": ("mS/m", "S/m"), "us/m": ("m/s", "km/s", "ft/s")}
    return unit is not None and unit not in reciprocals.get(standard, ())


def matrix_in(name: str, *texts: str) -> str:
    """Return the matrix that a porosity log's name, or else a text, says it is scaled for.

    >>> matrix_in("NPHI_SAN"), matrix_in("NPHI", "Neutron, 2.71 g/cc"), matrix_in("NPHI")
    ('sandstone', 'limestone', '')
    """
    found = [matrix for matrix, end in _MATRIX_IN_NAME.items() if re.search(end, name.upper())]
    for text in texts:
        found = found or [m for m, words in _MATRICES.items() if re.search(words, text.lower())]
    return found[0] if len(found) == 1 else ""
