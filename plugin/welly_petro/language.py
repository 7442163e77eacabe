"""The words of figures, the conclusion and the report: their language, and native or Western terms.

The catalogues are the gettext files in `locale/`. English text in the code is the key, and
`{braces}` in it are filled after translation.
"""

import ast
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from welly_petro.errors import unknown

LANGUAGES = ("en", "uk", "ru")
LOCALE = Path(__file__).with_name("locale")
_ENTRY = re.compile(r'^msgid ((?:".*"\s*)+)^msgstr ((?:".*"\s*)+)', re.MULTILINE)
_WESTERN = {"Kp": "PHI", "Kcl": "Vcl", "Kw": "Sw", "Kg": "Sg", "Ko": "So", "Kh": "Sh"}
_SATURATIONS = {"gas": "Kg", "oil": "Ko"}


def later(text: str) -> str:
    """Mark a text for the catalogues, where it is translated only when it is shown."""
    return text


def western(text: str) -> str:
    """Return a curve's name, or a text that has such names, with the Western ones.

    >>> western("KP_AK, KCL: fitted to KP")
    'PHI_AK, VCL: fitted to PHI'
    """
    names = {"KP": "PHI", "KCL": "VCL", "KW": "SW", "KG": "SG"}
    return re.sub(r"\b(KP(?=_|\b)|K(CL|W|G)\b)", lambda found: names[found[0]], text)


@cache
def catalogue(lang: str) -> dict[str, str]:
    """Return a language's translations by their English text."""
    if lang not in LANGUAGES:
        raise unknown("language", lang, LANGUAGES)
    if lang == "en":
        return {}
    entries = _ENTRY.findall((LOCALE / f"{lang}.po").read_text("utf-8"))
    pairs = ([ast.literal_eval(f"({part})") for part in entry] for entry in entries)
    return {key: text for key, text in pairs if key and text}


@dataclass(frozen=True)
class Words:
    """Translates a text when it is called. A text that no catalogue has stays as it is.

    >>> Words("uk")("Kp"), Words(western=True, fluid="oil").saturation
    ('Кп', 'So')
    """

    lang: str = "en"
    western: bool = False
    fluid: str = "gas"

    def __post_init__(self) -> None:
        catalogue(self.lang)

    def __call__(self, text: str, /, **fields: object) -> str:
        """Return the text in this language and these terms, with its fields filled in."""
        if self.western and text in _WESTERN:
            return _WESTERN[text]
        found = catalogue(self.lang).get(text, text)
        return found.format(**fields) if fields else found

    def filled(self, text: str) -> str:
        """Translate a message that was made in English, with its fields already filled in.

        >>> Words("uk").filled("Impossible values left out: GK ×3")
        'Неможливі значення вилучено: GK ×3'
        """
        for template in (each for each in catalogue(self.lang) if "{" in each):
            pattern = re.sub(r"\\{(\w+)\\}", r"(?P<\1>.+?)", re.escape(template))
            if found := re.fullmatch(pattern, text):
                return self(template, **found.groupdict())
        heading, colon, rest = text.partition(": ")
        return self(text) if text in catalogue(self.lang) else self(heading) + colon + rest

    @property
    def saturation(self) -> str:
        """The symbol of the hydrocarbon saturation."""
        return self(_SATURATIONS.get(self.fluid, "Kh" if self.western else "Kg"))

    @property
    def column(self) -> str:
        """The name of pay × porosity × saturation."""
        names = {"gas": later("gas column"), "oil": later("oil column")}
        return self(names.get(self.fluid, later("hydrocarbon column")))

    def unit(self, unit: str) -> str:
        """Return a unit as it is printed."""
        return self(_UNIT_SIGNS.get(unit, unit))


_UNIT_SIGNS = {"ohm.m": later("Ω·m"), "us/m": later("µs/m"), "g/cm3": later("g/cm³")}
_UNIT_SIGNS |= {"us/ft": later("µs/ft"), "uR/h": later("µR/h")}
# Shown through variables, so the catalogues' test must be told of them.
SYMBOLS = (
    *(later("Kp"), later("Kcl"), later("Kw"), later("Kg"), later("Ko")),
    *(later("m"), later("ft"), later("mm"), later("in"), later("v/v"), later("mV"), later("mD")),
    *(later("gas"), later("oil"), later("hydrocarbon"), later("all")),
)
