"""How a column is known by its header, and the headers in English, Ukrainian and Russian."""

import re
from dataclasses import dataclass, replace

from welly_petro.curves.labels import is_blank, unit_of
from welly_petro.curves.mnemonics import role_of, unit_fits
from welly_petro.curves.spelling import fold
from welly_petro.io.tables.table import split_header
from welly_petro.quantities import LOGS

# Measured depth and its datum, as written beside a unit: `ft MD`, `mMDRT`, `m below KB`.
_ALONG_HOLE = re.compile(r"\b(m|ft)\s*(?:MD\s*)?(?:below |b)?(?:R?KB|RT|DF|MD)\b", re.IGNORECASE)
# The rank of a header that is known only by a word in it.
BY_WORDS = 1000
# Words that make a column something about a value, and not the value.
_ABOUT = (
    r"type|date|source|method|quality|qual|flag|remarks?|comments?|error|uncertainty|status|тип"
)
_NOT_ALONG_HOLE = (
    r"tvd\w*|\w*ss|subsea|elev\w*|z|msl|vertical|time|twt|owt|thick\w*|total|water|shift|"
    r"name|абс\w*|верт\w*|отметк\w*|відмітк\w*"
)
_TOP_WORDS, _BASE_WORDS = (
    r"top|start|from|кровл\w*|покрівл\w*",
    r"base|end|bottom|bot|to|подошв\w*|підошв\w*",
)
_DEPTH_WORDS = r"md\w{0,3}|depth|глубин\w*|глибин\w*"


@dataclass(frozen=True)
class Column:
    """A column that a kind of table may have.

    Attributes:
        name: The canonical name, which is also its best header.
        synonyms: Other headers, best first, parted by `|`. Case, spaces, punctuation and a
            trailing unit do not matter.
        quantity: The name in `quantities.QUANTITIES` whose unit and limits it has. "depth"
            stays in the table's own depth unit, and None takes the numbers as they are.
        text: Whether it holds names, not numbers.
        required: Whether the column must be there and filled in every row.
        by_mnemonic: Whether the mnemonics of the log `name` also count as headers.
        words: A pattern for a word that marks the column in a header that is no synonym.
        unless: A pattern for a word that makes such a header something else.
    """

    name: str
    synonyms: str = ""
    quantity: str | None = None
    text: bool = False
    required: bool = False
    by_mnemonic: bool = False
    words: str = ""
    unless: str = ""

    def match(self, header: str) -> tuple[int, str] | None:
        """The header's place among the synonyms and the unit in it; None if it is another's."""
        keys = [header_key(word) for word in (self.name, *self.synonyms.split("|")) if word]
        header = re.sub(r":\d+$", "", header)
        header = _ALONG_HOLE.sub(r"\1", header) if self.quantity == "depth" else header
        # Keys have no punctuation, so a per cent sign must be read before the whole header is.
        readings = [*self._readings(header), (header, "")]
        if "%" not in header:
            readings.insert(0, readings.pop())
        for name, unit in readings:
            if header_key(name) in keys:
                return keys.index(header_key(name)), unit
        for name, unit in readings if self.by_mnemonic else ():
            if role_of(name, unit) == self.name:
                return len(keys), unit
        return self._by_words(header) if self.words else None

    def _by_words(self, header: str) -> tuple[int, str] | None:
        name, unit = split_header(header)
        if unit_of(unit) and not self._takes(unit):
            return None
        parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name if unit_of(unit) else header)
        words = re.findall(r"[^\W\d_]+", parted[:200].lower())
        if len(words) > 6 or any(re.fullmatch(f"{_ABOUT}|{self.unless}", w) for w in words):
            return None
        if not any(re.fullmatch(self.words, word) for word in words):
            return None
        return BY_WORDS + len(words), unit if unit_of(unit) else ""

    def _readings(self, header: str) -> list[tuple[str, str]]:
        """The ways to part a header into a name and a unit that this column can have."""
        name, tail = split_header(header)
        words = tail.split()
        splits = [(name, tail)] + [
            (" ".join([name, *words[:n], *words[n + 1 :]]), word) for n, word in enumerate(words)
        ]
        return [(name, unit) for name, unit in splits if self._takes(unit)]

    def _takes(self, unit: str) -> bool:
        if is_blank(unit):
            return True
        return bool(unit_of(unit)) and (self.quantity is None or unit_fits(self.quantity, unit))


def header_key(header: str) -> str:
    """A header without case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", fold(header.replace("№", "no").replace("#", "no")))


WELL = Column(
    "well",
    "well name|wellbore|well no|well number|well id|borehole|uwi|свердловина|св|сверд|свердл|"
    "№ свердловини|номер свердловини|назва свердловини|№ св|скважина|скв|№ скважины|"
    "номер скважины|имя скважины|название скважины|№ скв|api|api number|api no",
    text=True,
    words=r"well|wellbore|wellname|wlb|borehole|uwi|api|скважин\w*|свердловин\w*",
    unless=r"head|depth|top|tops|datum|operator|symbol|elev\w*|kb|[xyz]|class|purpose|md|gravity|gr",
)
# A table may have this beside the well's name.
WELL_NUMBER = Column(
    "uwi",
    "api|api number|api no|unique well identifier",
    text=True,
    words="uwi|api",
    unless="gravity|gr|gamma",
)
_MEASURED = "md|mdrt|mdkb|md rkb|depth md|measured depth|depth|dept|глибина|глубина"
TOP = Column(
    "top",
    "top md|md top|top depth|depth top|from|depth from|покрівля|глибина покрівлі|покрівля пласта|"
    "покрівля md|кровля md|верх|від|інтервал від|кровля|глубина кровли|кровля пласта|от|"
    "интервал от",
    "depth",
    words=_TOP_WORDS,
    unless=f"{_NOT_ALONG_HOLE}|{_BASE_WORDS}",
)
BASE = Column(
    "base",
    "base md|md base|bottom|bottom md|bot|base depth|bottom depth|depth base|to|depth to|підошва|"
    "підошва md|подошва md|глибина підошви|підошва пласта|низ|до|інтервал до|подошва|"
    "глубина подошвы|подошва пласта|интервал до",
    "depth",
    words=_BASE_WORDS,
    unless=f"{_NOT_ALONG_HOLE}|{_TOP_WORDS}|hole|temp\\w*",
)
ZONE_TOP = replace(
    TOP, synonyms=f"{TOP.synonyms}|{_MEASURED}", words=f"{_TOP_WORDS}|{_DEPTH_WORDS}"
)
ZONE = Column(
    "zone",
    "zone name|formation|formation name|name|top name|surface|horizon|marker|pick|unit|layer|"
    "member|stratigraphy|strat unit|горизонт|пласт|зона|назва|світа|ярус|назва пласта|"
    "назва горизонту|название|свита|имя|название пласта|наименование|стратиграфия|стратиграфія|"
    "індекс|индекс|індекс пласта|индекс пласта|стратиграфічний підрозділ|стратиграфическое "
    "подразделение|репер|маркер|об'єкт|объект|top|tops",
    text=True,
    words=r"form|formation|fm|zones?|picks?|surface|horizon|marker|strat\w*|lithostrat\w*|member",
    unless=r"depth|md|tvd\w*|id|code|age|[xyz]|level|interpreter|rank",
)
DEPTH = Column(
    "depth",
    f"log depth|shifted depth|{_MEASURED}|core depth|sample depth|глибина відбору|глубина отбора",
    "depth",
    words=_DEPTH_WORDS,
    unless=f"{_NOT_ALONG_HOLE}|{_TOP_WORDS}|{_BASE_WORDS}",
)

PHI = Column(
    "phi",
    "porosity|por|poro|kp|кп|пористість|пористость|коефіцієнт пористості|коэффициент пористости",
    "phi",
)
CORE_PHI = Column(
    "phi",
    f"phi core|core porosity|core phi|cpor|helium porosity|porosity helium|кп керн|{PHI.synonyms}|"
    "he porosity|porosity he|кп откр|кп відкр|кп відк|кпо|"
    "відкрита пористість|пористість відкрита|открытая пористость|пористость открытая",
    "phi",
    words=r"c?por|poro|porosity|c?phi|пористост\w*|пористіст\w*",
    unless=r"log|neutron|density|sonic|volume|vol|cut|cutoff|secondary|fracture|vug\w*|gr|gk|sp|ps|rxo|ak|ngk|гк|пс|ак|нгк",
)
PERM = Column(
    "perm",
    "permeability|ckhl|ckhg|kh|kair|kpr|кпр|проникність|проницаемость|газопроникність|"
    "газопроницаемость|коефіцієнт проникності|коэффициент проницаемости",
    "perm",
)
CORE_PERM = Column(
    "perm",
    f"{PERM.synonyms}|k",
    "perm",
    words=r"perm|permeability|kair|kh|khor|kmax|kinf|klink\w*|проницаемост\w*|проникн\w*",
    unless=r"vert\w*|v|kv|rel\w*|oil|water|ratio|log|верт\w*|перпенд\w*",
)
VCL = Column(
    "vcl", "vclay|vsh|vshale|clay|clay volume|kcl|kgl|кгл|сгл|глинистість|глинистость", "vcl"
)
SW = Column("sw", "water saturation|kw|kv|кв|водонасиченість|водонасыщенность", "sw")
CARBONATE = Column("carbonate", "carbonates|скарб|карбонатність|карбонатность", "vcl")
CORE = Column(
    "core", "core no|core number|core run|керн|№ керна|№ керну|довбання|долбление", text=True
)
GRAIN_DENSITY = Column(
    "grain_density",
    "cgd|rhog|rho grain|matrix density|мінералогічна густина|густина зерен|"
    "минералогическая плотность|плотность зерен",
    "rho_matrix",
    words="grain",
    unless=r"size|volume|vol|weight|diameter|sorting",
)

NAMED_WELL = replace(WELL, synonyms=f"{WELL.synonyms}|name|назва|название")
_NO_POSITION = r"bottom|bh|td|m|min\w*|s|sec\w*|dir\w*|hem\w*|ns|ew"
X = Column(
    "x",
    "easting|east|x coord|x coordinate|utm x|x utm|well head x|"
    "wellhead x|ew utm|surface x|координата x|схід|восток",
    words="easting",
    unless="bottom|bh|offset|td",
)
Y = Column(
    "y",
    "northing|north|y coord|y coordinate|utm y|y utm|well head y|"
    "wellhead y|ns utm|surface y|координата y|північ|север",
    words="northing",
    unless="bottom|bh|offset|td",
)
LON = Column(
    "lon", "longitude|long|lng|довгота|долгота", words="lon|long|longitude", unless=_NO_POSITION
)
LAT = Column("lat", "latitude|lati|широта", words="lat|latitude", unless=_NO_POSITION)

_LOG_SYNONYMS = {
    "gr": "gamma|gamma ray|Iγ|Jγ",
    "ngr": "Inγ|Jnγ",
    "rt": "ρп|рп|питомий опір|удельное сопротивление|уэс|пео",
    "rxo": "ρпп|ρмбк|рпп|рмбк",
    "rm": "mud resistivity|ρс|ρр|ρc",
    "dt": "Δt",
}
READINGS = (
    *(Column(role, _LOG_SYNONYMS.get(role, ""), role, by_mnemonic=True) for role in LOGS),
    Column("gr_index", "gamma index|igr|ΔIγ|dIg|ΔГК|dgk|ΔIгк|ΔJγ|ΔJгк", "gr_index"),
    Column("sp_index", "relative sp|αsp|αпс|апс|aps|asp|alpha sp", "sp_index"),
    Column("ngr_index", "neutron index|ΔInγ|dIng|ΔНГК|dngk|ΔIнгк|ΔJnγ|ΔJнгк", "ngr_index"),
    Column("k_index", "potassium index|ΔK", "gr_index"),
    Column("th_index", "thorium index|ΔTh", "gr_index"),
    Column("rmf", "mud filtrate resistivity|ρф|рф", "rmf"),
    Column("rw", "water resistivity|ρв|рв", "rw"),
    PHI,
    VCL,
    PERM,
    CARBONATE,
)
