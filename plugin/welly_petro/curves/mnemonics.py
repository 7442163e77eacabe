"""From a curve's name, unit and description to the tool that recorded it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from welly_petro.curves.descriptions import described_as
from welly_petro.curves.labels import is_blank, unit_of
from welly_petro.curves.spelling import fold, is_cyrillic
from welly_petro.curves.tools import ROLE_WORDS, SOVIET_NAMES, TOOLS, Tool
from welly_petro.quantities import LOGS, QUANTITIES

Aliases: TypeAlias = Mapping[str, str | Sequence[str]]


@dataclass(frozen=True)
class Match:
    """A recognised name. The lower rank is the better: by tool, then by mnemonic."""

    tool: Tool
    rank: tuple[int, int]
    needs_unit: bool = False
    by_description: bool = False


_KNOWN: dict[str, Match] = {}
_LONGEST_NAME = 40
# A rank below every built-in tool's.
_LAST = 10**6


def add_tool(tool: Tool) -> None:
    """Make a tool's mnemonics known. It ranks below the tools that are known already."""
    order = len(_KNOWN)
    for place, name in enumerate(tool.mnemonics.split()):
        _KNOWN[fold(name.rstrip("?"))] = Match(tool, (order, place), name.endswith("?"))


for _tool in TOOLS:
    add_tool(_tool)

# A tail marks a run or a processing step. Any other ending (GR_MAX, DT_MA) is another quantity.
_STEPS = fold(
    "ED|EDIT|EDITED|EDTC|COR|CORR|RAW|SPL|SPLICE|SPLICED|MERGE|MERGED|MRG|NORM|FINAL|FIN|"
    "MAIN|RPT|REP|RUN|R|LWD|MWD|WL|ARC|OH|DS|SM|FILT|COMP|NEW|OLD|ORIG|LOG|ISP|ИСП|ИСПР|УВ|СВ|ПОВТ|"
    "ОСН|КОНТР|OSN|KONTR|POVT"
)
_SEPARATOR = r"[\s_\-:.#()\[\]]"
_TAIL = re.compile(
    rf"(?:[\d*']|{_SEPARATOR}|(?<=[\W\d_])(?:{_STEPS})(?![^\W\d_])|{fold('ст')}|(?<=\d)ST)+"
)
_LENGTH = r"(\d+(?:[._,]\d+)?)"
_PROBE = re.compile(rf"([AN]){_LENGTH}M{_LENGTH}[NA]")
# Swapping the current and the measuring electrodes changes no reading: M2A0.5B is A2M0.5N.
_RECIPROCAL = re.compile(rf"[MB]{_LENGTH}A{_LENGTH}[BM]")
_SHORT_PROBE = re.compile(r"(A2|A4M|A8M|N11|N6M)(?!\d)M?")
_SHORT_PROBES = {"A2": "GZ3", "A4M": "GZ4", "A8M": "GZ5", "N11": "PZ", "N6M": "PZ"}
_SONDE = re.compile(r"[AMNB]\d[\d.,_]*[AM]\d[\d.,_]*[AMNB]")
_STANDARD_LATERALS = {
    "GZ1": "A0.4M0.1N",
    "GZ2": "A1M0.1N",
    "GZ3": "A2M0.5N",
    "GZ4": "A4M0.5N",
    "GZ5": "A8M1N",
    "GZ6": "A2M0.5N",
}
_UNCALIBRATED_UNITS = (None, "gAPI", "uR/h", "counts", "c.u.", "1/s")


def _metres(text: str) -> float:
    """A spacing as written in a probe's name, where `05` is 0.5."""
    return float(re.sub(r"^0(?=\d+$)", "0.", re.sub("[_,]", ".", text)))


def _spacings(name: str) -> tuple[float, float] | None:
    """Return AM and MN of a sonde that is named by its electrodes."""
    if _RECIPROCAL.match(name):
        name = name.translate(str.maketrans("MAB", "AMN"))
    if (found := _PROBE.match(name)) is None:
        return None
    first, second = _metres(found[2]), _metres(found[3])
    return (second, first) if found[1] == "N" else (first, second)


def _probe(name: str) -> str | None:
    """The short name of a probe that is named by its electrodes, such as A2.0M0.5N."""
    if (lengths := _spacings(name)) is None:
        short = _SHORT_PROBE.match(name)
        if short and (short.end() == len(name) or _TAIL.fullmatch(name[short.end() :])):
            return _SHORT_PROBES[short[1]]
        return "MPZ" if re.fullmatch(r"A0[._,]?05M", name) else None
    (spacing, pair), inverted = lengths, name[0] in "NB"
    if spacing < 0.1:
        return "MGZ"
    if pair > spacing:
        return "PZ"
    if inverted and spacing > 1.5:
        return "GZ6"
    return f"GZ{1 + sum(spacing > limit for limit in (0.7, 1.5, 3.0, 6.0))}"


def _look_up(name: str, table: Mapping[str, Match]) -> Match | None:
    """The longest entry that the name starts with, if the rest is only a tail."""
    if name in table or len(name) > _LONGEST_NAME:
        return table.get(name)
    for end in range(len(name) - 1, 0, -1):
        match = table.get(name[:end])
        if match and _TAIL.fullmatch(name[end:]):
            # W1 or K2 could be anything.
            unsure = match.needs_unit or end == 1
            return Match(match.tool, (match.rank[0], match.rank[1] + 100), unsure)
    return None


def _spelt_otherwise(mnemonic: str) -> Match | None:
    """A name with its unit attached, as in `GR(API)`, or parted, as in `ННК-Т` and `DT_P`."""
    found = re.fullmatch(r"(.+?)\s*[,(\[]\s*([^,()\[\]]+)[)\]]?", mnemonic[: 2 * _LONGEST_NAME])
    if found and unit_of(found[2]):
        return identify(found[1], found[2]) if role_of(found[1], found[2]) else None
    joined = fold(re.sub("[-_]", "", mnemonic))
    return _KNOWN.get(joined) if re.match(f"N[NK]|{fold('ННК|НКТ')}|DTP", joined) else None


def alias_role(key: str, names: Sequence[str]) -> str | None:
    """The log that a key of an alias dict stands for: a role, a mnemonic or a word."""
    if key.lower() in LOGS:
        return key.lower()
    word = ROLE_WORDS.get(re.sub(r"[\s_]", "", fold(key)))
    roles = {role_of(name) for name in names} - {None}
    return word or role_of(key) or (roles.pop() if len(roles) == 1 else None)


def alias_lists(aliases: Aliases | None) -> dict[str, list[str]]:
    """The aliases with a list of names under every key."""
    return {
        key: [names] if isinstance(names, str) else list(names)
        for key, names in (aliases or {}).items()
    }


def alias_table(aliases: Aliases | None) -> dict[str, Match]:
    """Return the user's names, ranked in the order given and ahead of the built-in ones.

    Under a key that is no role, as in welly's own aliases, only unknown names count, and last.
    """
    table: dict[str, Match] = {}
    for key, names in alias_lists(aliases).items():
        role = alias_role(key, names)
        if role is None:
            continue
        for name in names:
            if key not in LOGS:
                if identify(name) is None:
                    match = Match(Tool(role, name, name), (_LAST + len(table), 0))
                    table.setdefault(fold(name), match)
                continue
            known = _KNOWN.get(fold(name))
            same = known is not None and role in (known.tool.role, _SWAPS.get(known.tool.role))
            tool = known.tool if known and same else Tool(role, name, name)
            table.setdefault(fold(name), Match(tool, (len(table) - 10**6, 0)))
    return table


# An induction log comes as either, and its unit tells which.
_SWAPS = {"conductivity": "rt"}


def unit_fits(role: str, label: str) -> bool:
    """Whether a curve with this label can be that log. An unknown label rules nothing out."""
    standard = QUANTITIES[role].unit
    if not standard:
        return unit_of(label) in _UNCALIBRATED_UNITS
    return unit_of(label) is None or unit_of(label, standard) is not None or is_cut(role, label)


def is_cut(role: str, label: str) -> bool:
    """Return whether a sonic log's label is only a time, with no length: `us` or `мсек`."""
    return role in ("dt", "dts") and unit_of(label) in ("us", "ms")


def _by_unit(match: Match, name: str, label: str) -> Match | None:
    """The match, corrected where the unit decides what the name means."""
    role, unit = match.tool.role, unit_of(label)
    if role == "conductivity" and unit == "ohm.m":
        return replace(_KNOWN["IL" if match.tool.name == "induction" else "ILD"], needs_unit=False)
    if name.startswith("NEU") and unit is not None:
        return _KNOWN["NPHI" if unit in ("v/v", "%") else "NEUT"]
    if match.needs_unit and (unit is None or not unit_fits(role, label)):
        return None
    return match


def identify(
    mnemonic: str,
    unit: str = "",
    aliases: Mapping[str, Match] | None = None,
    neighbours: Iterable[str] = (),
    description: str = "",
) -> Match | None:
    """Return the tool that a curve is of. `neighbours` are the well's other curve names."""
    if match := _look_up(fold(mnemonic), aliases or {}):
        return _by_unit(match, "", unit)
    match = _by_name(mnemonic, unit, neighbours)
    if not description or (match and not _may_mislead(match)):
        return match
    if sonde := sonde_in(description):
        is_electric = match.tool.role != "conductivity" if match else unit_of(unit) == "ohm.m"
        return _KNOWN[sonde] if is_electric else match
    said = described_as(description, unit or ("ohm.m" if match and match.tool.vague else ""))
    if match and match.tool.vague:
        is_resistance = re.search("single.?point|resistance", description.lower())
        return None if is_resistance else _KNOWN[said] if said else match
    if match:
        # A sonic may be described as the shear, and a neutron as a density porosity.
        is_other = said in ("DTS", "DPHI", "SPHI")
        return (
            replace(_KNOWN[said], rank=(_KNOWN[said].rank[0], 200)) if said and is_other else match
        )
    if not said:
        return None
    like = _KNOWN[said]
    order = like.rank[0] if like.tool.role in ("rt", "conductivity") else _LAST
    tool = replace(like.tool, name=f"{like.tool.name}, by its description")
    return Match(tool, (order, 200), by_description=True)


def _may_mislead(match: Match) -> bool:
    return match.tool.vague or match.tool.name in ("sonic", "neutron porosity")


def sonde_in(text: str) -> str | None:
    """Return the short name of the electric sonde that a text names, such as GZ3 for A2M0.5N."""
    words = _SONDE.findall(fold(text[:200]))
    return _probe(words[0]) if words else None


def lateral_spacing(name: str, description: str = "") -> str | None:
    """Return a lateral sonde's electrodes, from its name or description; None for another curve.

    >>> lateral_spacing("ГЗ3"), lateral_spacing("KS", "N0.5M2.5A"), lateral_spacing("N11M05A")
    ('A2M0.5N', 'A2.5M0.5N', None)
    """
    for word in (*_SONDE.findall(fold(name)), *_SONDE.findall(fold(description[:200]))):
        if lengths := _spacings(word):
            return "A{:g}M{:g}N".format(*lengths) if 0.1 <= lengths[0] > lengths[1] > 0 else None
    short = _probe(fold(name)) or fold(name).replace(fold("ГЗ"), "GZ")
    return _STANDARD_LATERALS.get(short[:3]) if not short[3:4].isdigit() else None


def _by_name(mnemonic: str, unit: str, neighbours: Iterable[str]) -> Match | None:
    name = fold(mnemonic)
    if normal := re.fullmatch(r"(?:RES|R)?[(_]?(8|16|32|64)N\)?", name):
        return _KNOWN["LN64" if normal[1] in ("32", "64") else "SN16"]
    # Between a deep and a shallow resistivity, RM is the medium one.
    if name == "RM" and {"RD", "RS"} & {fold(other) for other in neighbours}:
        return _KNOWN["RMED"]
    # In former-Soviet files DTL is the Lamb wave.
    if name == "DTL" and _is_soviet(neighbours):
        return None
    # A single-point tool measures a resistance, in ohms.
    if re.fullmatch(r"RES[\W\d_]*", name) and unit.lower() in ("ohm", "ohms"):
        return _KNOWN["REZ"] if _is_soviet(neighbours) else None
    if re.fullmatch(r"(RS|RES)[\W\d_]*", name) and _is_soviet(neighbours):
        return _KNOWN["REZ"]
    # Кв is water saturation, КВ a caliper.
    if re.match(r"[KК][vв](?![^\W\d_])", mnemonic):
        return _KNOWN["KV"] if unit_of(unit, "m") else None
    probe = _probe(name)
    if probe is None:
        match = _look_up(name, _KNOWN) or _spelt_otherwise(mnemonic)
        return match and _by_unit(match, name, unit)
    # Beside A1, A2 is the amplitude at a sonic tool's second receiver.
    if "M" not in name and is_blank(unit) and any(fold(other) == "A1" for other in neighbours):
        return None
    return _KNOWN[probe]


def _is_soviet(names: Iterable[str]) -> bool:
    marks = SOVIET_NAMES.split()
    return any(is_cyrillic(name) or re.split(r"[\W_]", fold(name))[0] in marks for name in names)


def role_of(mnemonic: str, unit: str = "", aliases: Aliases | None = None) -> str | None:
    """The log that a curve of this name and unit is, or None.

    >>> role_of("ГКнгк"), role_of("IK", "mS/m"), role_of("NPHI", "cps")
    ('gr', 'conductivity', None)
    """
    match = identify(mnemonic, unit or "", alias_table(aliases))
    return match.tool.role if match and unit_fits(match.tool.role, unit or "") else None
