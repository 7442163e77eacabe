"""The header of a LAS file: its lines, its sections, and where the data begin."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from welly_petro.curves.gather import DEPTH_NAMES
from welly_petro.curves.labels import metres_per_unit, unit_of
from welly_petro.curves.spelling import fold
from welly_petro.errors import InputError

# LAS has no escapes. A field that it cannot hold is written with stand-in characters, under
# a comment that starts with this and gives the fields as they were.
EXACT = "#exact "
RANGE_ITEMS = ("STRT", "STOP", "STEP", "NULL")

_PROBE = re.compile(r"[AАNMМBВ]\d+(?:\.\d+)?[MМAА]\d*(?:\.\d+)?[^\s.]*", re.IGNORECASE)
_DATED = re.compile(r"[^\s.]*\d(?:\.\d+)+[^\s./]*")
_NUMBER = re.compile(r"-?[\d.,]+")
_CONTROL = r"\x00-\x1f\x7f\x85\u2028\u2029"


def number_in(text: str) -> float | None:
    """The number that a header value is, if it is one."""
    plain = text.replace(",", ".").replace("−", "-")
    return float(plain) if re.fullmatch(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", plain) else None


class Item(NamedTuple):
    """The four fields of a header line."""

    name: str
    unit: str = ""
    value: str = ""
    descr: str = ""


def _split_at_colon(line: str, first: bool) -> tuple[str, str]:
    """Split at the colon that delimits, passing over those in times and names."""
    for pattern in (r"(?<=\s):(?=\s|$)", r"(?<=\s):", r":(?=\s|$)", r"(?<!\d):|:(?!\d\d)", ":"):
        places = [found.start() for found in re.finditer(pattern, line)]
        if places:
            place = places[0 if first else -1]
            return line[:place], line[place + 1 :]
    return line, ""


def _curve_name_end(left: str) -> int:
    """Where a curve's name stops; it may hold dots, as A2.0M0.5N and ПС31.12 do."""
    word = re.match(r"\S*", left)[0]  # type: ignore[index]
    # In `Nat. Gam..API` the unit follows the last dot.
    spaced = re.match(r"[^\s.]+\.(?: ?[^\W\d][^\s.]*\.?){0,4} *(?=\.([^\s.]\S*))", left[:200])
    if spaced and unit_of(spaced[1]) and not unit_of(word.partition(".")[2].lstrip(".")):
        return spaced.end()
    if found := re.match(r"[^\s.]+\.(?=\.([^\s.]\S*))", left):
        return found.end() if unit_of(found[1]) else left.find(".")
    after_dot = word.partition(".")[2]
    # A second dot stands apart: the first belongs to the name.
    if after_dot and re.match(r"\s+\.(?!\d)", left[len(word) :]):
        return left.index(".", len(word))
    if after_dot[:1].isdigit() and unit_of(after_dot) is None:
        dotted = _PROBE.match(word) or _DATED.match(word)
        if dotted and word[dotted.end() :][:1] in ("", "."):
            return dotted.end()
    return left.find(".")


def parse_item(line: str, section: str, value_last: bool = False) -> Item:
    """The fields of a line. LAS 1.2 puts a well item's value last, after the colon."""
    left, right = _split_at_colon(
        line.strip(), first=section not in ("Well", "Parameter") or value_last
    )
    dot = _curve_name_end(left) if section == "Curves" else left.find(".")
    words = left.split()
    # `STRT 1670.5 :` and `GR GAPI :` lack the dot.
    if dot < 0 or (section != "Curves" and re.search(r"\s[-+]?\d+$", left[:dot])):
        if section == "Curves":
            if len(words) > 1 and unit_of(words[1]):
                return Item(words[0], words[1], " ".join(words[2:]), right.strip())
            return Item(left.strip(), "", "", right.strip())
        if len(words) > 1 and (dot >= 0 or words[0].upper() in (*RANGE_ITEMS, "WELL", "VERS")):
            name, unit, value = words[0], "", " ".join(words[1:])
        else:
            return Item(left.strip(), "", right.strip(), "")
    else:
        name, rest = left[:dot].strip(), left[dot + 1 :]
        unit = re.match(r"\S*", rest)[0]  # type: ignore[index]
        value = rest[len(unit) :].strip()
    if section == "Curves" and value and unit_of(f"{unit} {value}"):
        unit, value = f"{unit} {value}".strip(), ""
    if not value and name.upper() in (*RANGE_ITEMS, "VERS") and _NUMBER.fullmatch(unit):
        unit, value = "", unit
    # `WELL.15R :` lacks the space, and `NULL. : -1` has its value where LAS 1.2 has others.
    if unit and name.upper() == "WELL" and section == "Well" and not value_last:
        unit, value = "", f"{unit} {value}".strip()
    if not value and name.upper() in RANGE_ITEMS and _NUMBER.fullmatch(right.strip()):
        return Item(name, unit, right.strip())
    if unit[:1] + unit[-1:] in ("[]", "()"):
        unit = unit[1:-1]
    if value_last and name.upper() not in RANGE_ITEMS:
        return Item(name, unit, right.strip(), value)
    return Item(name, unit, value, right.strip())


def _plain(item: Item, section: str) -> Item:
    """The item in characters that any LAS reader takes for what they are."""
    name = re.sub(rf"^[#~]|[.:\s{_CONTROL}]", "_", item.name.strip()) or "_"
    unit = re.sub(rf"[\s:{_CONTROL}]|^[\[(]|\.\.", "_", item.unit)
    value, descr = (re.sub(f"[{_CONTROL}]", " ", text).strip() for text in item[2:])
    # Readers split a parameter at its first colon, and other lines at the last.
    if section != "Well":
        value = re.sub(r"(?<!\d):|:(?![0-5]\d)", ";", value)
    return Item(name.strip(), unit, value, descr.replace(":", ";"))


def standard_depth_unit(label: str) -> str:
    """Return metres or feet as LAS 2.0 spells them. Any other unit stays."""
    return label if label == "F" else {"m": "M", "ft": "FT"}.get(unit_of(label, "m") or "", label)


def format_items(items: list[Item], section: str, as_depth: bool = False) -> list[str]:
    """Aligned header lines that `parse_item` and `restored` turn back into the items."""
    plain = [_plain(item, section) for item in items]
    # LAS 2.0 allows the depth no other name.
    if as_depth and metres_per_unit(plain[0].unit):
        is_named = {"DEPT", "DEPTH"} & {item.name.upper() for item in plain}
        name = plain[0].name if is_named else "DEPT"
        plain[0] = plain[0]._replace(name=name, unit=standard_depth_unit(plain[0].unit))
    widths = [min(max((len(item[n]) for item in plain), default=0), 30) for n in range(3)]
    lines = []
    for item, safe in zip(items, plain, strict=True):
        name, unit, value = (text.ljust(width) for text, width in zip(safe, widths, strict=False))
        line = f" {name} .{unit}  {value} : {safe.descr}".rstrip()
        if parse_item(line, section) != item:
            lines.append(EXACT + json.dumps(item, ensure_ascii=False))
        lines.append(line)
    return lines


def restored(item: Item, comment: str, section: str) -> Item:
    """The fields in an `#exact` comment, unless the line under it has been edited since."""
    try:
        fields = json.loads(comment.removeprefix(EXACT))
    except (ValueError, RecursionError):
        return item
    if not isinstance(fields, list) or [type(field) for field in fields] != [str] * 4:
        return item
    exact = Item(*fields)
    forms = [format_items([exact], section, as_depth)[-1] for as_depth in (False, True)]
    # Format 1 left spaces in a name.
    same = (item, item._replace(name=item.name.replace(" ", "_")))
    forms.append(format_items([exact._replace(unit=standard_depth_unit(exact.unit))], section)[-1])
    return exact if any(parse_item(line, section) in same for line in forms) else item


MOST_CURVES = 5000
_MOST_HEADER_LINES = 200_000
_LONGEST_LINE = 100_000

_SECTIONS = {
    "V": "Version",
    "W": "Well",
    "C": "Curves",
    "P": "Parameter",
    "O": "Other",
    "A": "Data",
}
_LAS3_SECTIONS = {"LOG_PARAMETER": "Parameter", "LOG_DEFINITION": "Curves", "LOG_DATA": "Data"}
_NO_LOGS = re.compile("CORE|TOPS|INCLIN|TEST|PERF")
_LOOK_ALIKES = str.maketrans("АСРО", "ACPO")
_RULER = re.compile(r"#[\W_]*$|#\s*(MNEM|PARAMETER_NAME|LOGNAME)\b", re.IGNORECASE)
_UNMARKED_RULER = re.compile(r"MNEM\s*[. ]\s*UNITS?\s+\w|[-=_]{3}[-=_.:\s]*$")
_LABEL_WORDS = re.compile(
    r"well( ?name| ?number)?|company( ?name)?|field( ?name)?|location|"
    r"(№ ?|номер |имя |название |назва )?(скважин[аы]|свердловин[аи])|"
    r"площадь|площа|месторождение|родовище|компания|заказчик|замовник",
    re.IGNORECASE,
)


@dataclass
class Header:
    """Everything in a LAS file but its readings."""

    items: dict[str, list[Item]] = field(
        default_factory=lambda: {"Version": [], "Well": [], "Curves": [], "Parameter": []}
    )
    other: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)

    def get(self, section: str, name: str) -> Item:
        """The first item of that name in any case; an empty one if there is none."""
        return next((i for i in self.items[section] if i.name.upper() == name), Item(name))

    def number(self, name: str) -> float | None:
        """STRT, STOP, STEP or NULL, which some programs put among the parameters."""
        return number_in(self.get("Well", name).value or self.get("Parameter", name).value)


@dataclass(frozen=True)
class Block:
    """The data section: `text[start:stop]`, which begins on line `line` under `title`."""

    text: str
    start: int
    stop: int
    line: int
    title: str


def _titles(text: str) -> Iterator[tuple[int, int]]:
    """Where each line that opens a section starts and ends."""
    place = text.find("~")
    while place >= 0:
        start, end = text.rfind("\n", 0, place) + 1, text.find("\n", place)
        end = len(text) if end < 0 else end
        if not text[start:place].strip().strip("\ufeff\x1a"):
            yield place, end
        place = text.find("~", end)


def _section(title: str) -> str | None:
    word = re.split(r"[\s|\[]", title[1:].strip().upper())[0].translate(_LOOK_ALIKES)
    if re.search("_(DATA|DEFINITION|PARAMETER)$", word) and not re.match(
        "(ASCII|CURVE|WELL)_", word
    ):
        return _LAS3_SECTIONS.get(word)
    if word.startswith("WELLTEST"):
        return None
    # ~Core and ~Perforations are not ~Curve and ~Parameter.
    if word[:1] in "CP" and word[1:2].isalpha() and not word.startswith(("CU", "PA")):
        return None
    return _SECTIONS.get(word[:1])


def _sections(text: str, titles: list[tuple[int, int]]) -> list[str | None]:
    sections = [_section(text[start:end]) for start, end in titles]
    words = [re.split(r"[\s|\[]", text[start + 1 : end].upper())[0] for start, end in titles]
    # LAS 3.0 may keep logs under another name, as in ~Drilling_Data.
    named = [word[:-5] for word in words if word.endswith("_DATA") and not _NO_LOGS.search(word)]
    if "Data" not in sections and len(named) == 1 and f"{named[0]}_DEFINITION" in words:
        sections[words.index(f"{named[0]}_DEFINITION")] = "Curves"
        sections[words.index(f"{named[0]}_DATA")] = "Data"
    start, end = titles[-1]
    is_untitled = re.match(r"~(\s|$)", text[start:end]) and re.match(
        r"\s*-?\d", text[end : end + 200]
    )
    if "Data" not in sections and (
        is_untitled or re.match(r"~\s*(LOG )?DATA\b", text[start:end], re.I)
    ):
        sections[-1] = "Data"
    return sections


def _keep_comment(header: Header, line: str) -> None:
    if line and not _RULER.match(line):
        header.comments.append(line if line.startswith("#") else f"# {line}")


def _read_items(header: Header, section: str, lines: list[str]) -> None:
    lines = [line.strip() for line in lines]
    value_last = section == "Well" and _value_last(header, lines)
    for above, line in zip(["", *lines], lines, strict=False):
        if len(line) > _LONGEST_LINE:
            raise InputError(f"A line of ~{section} has {len(line):,} characters. Export it again.")
        if line.startswith(EXACT) or (_UNMARKED_RULER.match(line) and not above.startswith(EXACT)):
            continue
        if line.startswith("#") or not re.search(r"[^\W_]|[.:]", line):
            _keep_comment(header, line)
            continue
        if section == "Curves" and _are_titles(line, header.items["Curves"]):
            continue
        item = parse_item(line, section, value_last)
        if above.startswith(EXACT):
            item = restored(item, above, section)
        header.items[section].append(item)


def _are_titles(line: str, curves: list[Item]) -> bool:
    """Return whether a line only repeats the curves' names, as titles over the data."""
    words = line.upper().split()
    is_as_long = len(words) == len(curves) > 1 and ":" not in line
    return is_as_long and set(words[1:]) <= {item.name.upper() for item in curves}


def _curves_from_titles(header: Header, block: Block) -> list[Item]:
    """Return the curves that the ~A line names, with units from a comment that has one for each."""
    names = block.title.split()[1:]
    if len(names) < 2 or fold(names[0]) not in DEPTH_NAMES:
        return []
    rows = (line.lstrip("#").split() for line in reversed(header.comments))
    units = next((row for row in rows if len(row) == len(names) and unit_of(row[0], "m")), None)
    return [Item(*pair) for pair in zip(names, units or [""] * len(names), strict=True)]


def _value_last(header: Header, lines: list[str]) -> bool:
    """Whether well items read `WELL. WELL: name`, as in LAS 1.2. Files often misstate it."""
    items = [parse_item(line, "Well") for line in lines if not line.startswith("#")]
    known = [item for item in items if item.name.upper() in ("WELL", "COMP", "FLD", "LOC")]
    votes = sum(
        bool(_LABEL_WORDS.fullmatch(item.value)) - bool(_LABEL_WORDS.fullmatch(item.descr))
        for item in known
    )
    if not header.get("Version", "VERS").value.startswith("1"):
        return votes > 1 or (votes == 1 and all(item.descr for item in known))
    return votes > 0 or (votes == 0 and (not known or any(item.descr for item in known)))


def split_las(text: str) -> tuple[Header, Block]:
    """The header and the data block. Sections that LAS 2.0 lacks are kept as ~Other lines."""
    titles = list(_titles(text))
    if not titles:
        raise InputError(
            "This is not a LAS file: it has no ~Version, ~Curve or ~A section. "
            "Export the logs as LAS 1.2, 2.0 or 3.0."
        )
    header, block = Header(), None
    if text.count("\n", 0, titles[0][0]) + len(titles) > _MOST_HEADER_LINES:
        raise InputError(f"The header has over {_MOST_HEADER_LINES:,} lines. Export it again.")
    for line in text[: titles[0][0]].split("\n"):
        _keep_comment(header, line.strip().strip("\ufeff\x1a"))
    stops = [text.rfind("\n", 0, start) + 1 for start, _ in titles[1:]] + [len(text)]
    for (start, end), stop, section in zip(titles, stops, _sections(text, titles), strict=True):
        title = text[start:end].strip()
        if section == "Data":
            if block is not None:
                raise InputError(
                    "The file has several log data sections, a layout that is not supported. "
                    "Export each as its own LAS 2.0 file, and read them together."
                )
            block = Block(text, end + 1, stop, text.count("\n", 0, end) + 2, title)
            continue
        lines = text[end + 1 : stop].split("\n", _MOST_HEADER_LINES)
        if len(lines) > _MOST_HEADER_LINES:
            raise InputError(f"{title[:20]} has over {_MOST_HEADER_LINES:,} lines. Is ~A missing?")
        if section in header.items:
            _read_items(header, section, lines)
        else:
            kept = lines if section else [title, *lines]
            kept = kept if kept[-1] else kept[:-1]
            header.other += [re.sub("^#(?=#*~)", "", line.strip()) for line in kept]
    header.other = "\n".join(header.other).strip().split("\n") if any(header.other) else []
    return header, _checked(header, block)


def _checked(header: Header, block: Block | None) -> Block:
    if block and not header.items["Curves"]:
        header.items["Curves"] = _curves_from_titles(header, block)
    count = len(header.items["Curves"])
    if count > MOST_CURVES:
        raise InputError(f"The file has {count:,} curves; the limit is {MOST_CURVES:,}. Split it.")
    if header.get("Version", "VERS").value.startswith("3") and not (block and count):
        raise InputError(
            "This LAS 3.0 layout is not supported: it has no data under ~Log_Definition and "
            "~Log_Data. Export the logs as LAS 2.0."
        )
    if block is None:
        raise InputError(
            "The file holds no data: it has no ~A section. It is only a header, or was cut "
            "short; export or copy it again."
        )
    if not count:
        raise InputError(
            "The file names no curves: its ~Curve section is missing. Export it again."
        )
    return block
