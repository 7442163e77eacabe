"""From bytes to text, whichever way the file was saved."""

import codecs
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, pairwise

from welly_petro.curves.labels import unit_of
from welly_petro.curves.mnemonics import identify
from welly_petro.curves.spelling import fold, is_cyrillic
from welly_petro.errors import InputError, Note

SAMPLE = 2**18
# In a tie the earlier wins. KOI8-U has all of KOI8-R's letters; cp1125 is Ukrainian DOS.
_CODE_PAGES = ("cp1251", "cp1252", "cp866", "koi8-u", "cp1125")
# A line is in another encoding than its file only if it reads this much better there.
_CLEARLY_BETTER = 10.0
_MOST_MIXED_LINES = 300
_WORD = re.compile(rb"[A-Za-z0-9/*\x80-\xff]+")

# Russian and Ukrainian letters, from the commonest to the rarest.
_LETTERS = "оаеинітрсвлкмдпуязыгбьчйхжцшюїєщфэёъґ"
_SYMBOLS = "°µ²³·№«»–—’“”±×½¼¾©\xa0"
_STEMS = re.compile(
    "скв|свердл|глуб|глиб|пласт|горизонт|свит|світ|карот|зонд|кровл|покрів|подош|підош|порист|"
    "глин|песч|піск|родов|месторож|площ|газ|нефт|нафт|ярус"
)


def _letter_score(letter: str, latin_share: float) -> float:
    if letter in _SYMBOLS:
        return 1.0
    if (place := _LETTERS.find(letter.lower())) >= 0:
        # Look-alike letters do stray into Latin words; other Cyrillic ones rarely do.
        if latin_share >= 0.5:
            return 0.0 if fold(letter).isascii() else -2.0
        return 2.0 - 3.0 * place / len(_LETTERS)
    if letter.isalpha() and unicodedata.name(letter, "").startswith("LATIN"):
        return 1.5 if latin_share >= 0.5 else -1.0
    return -5.0


def _word_score(word: str) -> float:
    """How much a word looks like something that a log analyst typed."""
    letters = [letter for letter in word if letter.isalpha()]
    latin_share = sum(map(str.isascii, letters)) / max(len(letters), 1)
    score = sum(_letter_score(letter, latin_share) for letter in word if not letter.isascii())
    if (len(word) > 1 and (identify(word) or unit_of(word))) or _STEMS.search(word.lower()):
        return max(score, 0.0) + 6.0
    if word == "м":
        return 4.0
    # KOI8 and cp1251 swap the cases, so a wrong choice gives сЛОВА like this.
    score -= 4.0 * sum(one.islower() and two.isupper() for one, two in pairwise(word))
    if is_cyrillic(word):
        score -= 3.0 * len(re.findall("^[ьъый]|[аеиоуыэюяії][ьъы]|[^аеиоуыэюяіїє]й", word.lower()))
        score += 1.0 if word.istitle() else 0.0
    return score


def _words(content: bytes) -> list[bytes]:
    return [word[:40] for word in dict.fromkeys(_WORD.findall(content)) if not word.isascii()][:500]


def _score(words: list[bytes], page: str) -> float:
    return sum(_word_score(word.decode(page, "replace")) for word in words)


def likeliest_page(content: bytes) -> str:
    """The code page in which the text reads best."""
    pieces = (content[start : start + SAMPLE] for start in range(0, len(content), SAMPLE))
    words = _words(b" ".join(islice((piece for piece in pieces if not piece.isascii()), 2)))
    return max(_CODE_PAGES, key=lambda page: _score(words, page))


def _line_encoding(line: bytes, page: str) -> str:
    with suppress(UnicodeDecodeError):
        if re.search("[а-я]{3}", line.decode(), re.IGNORECASE):
            return "utf-8"
    words = _words(line)
    other = max(("cp1251", "cp866"), key=lambda other: _score(words, other))
    own = _score(words, page)
    return other if own < 0 < _score(words, other) > own + _CLEARLY_BETTER else page


def decode_mixed(content: bytes, page: str) -> tuple[str, list[str]]:
    """The text, and the other encodings of first lines that were edited in another program."""
    *lines, rest = content.split(b"\n", _MOST_MIXED_LINES)
    used = [page if line.isascii() else _line_encoding(line[:1000], page) for line in lines]
    texts = [line.decode(own, "replace") for line, own in zip(lines, used, strict=True)]
    return "\n".join([*texts, rest.decode(page, "replace")]), sorted(set(used) - {page})


def ungarbled(text: str) -> tuple[str, str] | None:
    """Cyrillic text that a program read in the wrong code page and saved, and that page."""
    head = text[:SAMPLE].rpartition("\n")[0]
    for wrong in () if head.isascii() else ("cp1252", "latin-1", "cp1251"):
        with suppress(UnicodeError):
            sample = head.encode(wrong)
            is_utf8 = "\ufffd" not in sample.decode("utf-8", "replace")
            right = "utf-8" if is_utf8 else likeliest_page(sample)
            if wrong == "cp1251" and not is_utf8:
                return None
            words = re.findall(r"\b[\u0400-\u04ff]{2,}\b", sample.decode(right))
            if any(identify(word) or len(word) > 3 for word in words[:500]):
                return text.encode(wrong).decode(right), wrong
    return None


_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a gzip archive",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_SAME_ON_WINDOWS = bytes(range(128)) + "°µ·«»–—‘’“”±©®§…\xa0".encode("cp1252")
_SECTOR = 512


@dataclass(frozen=True)
class Text:
    """A file's text with `\\n` line ends, its encoding, and a note if that was a guess."""

    content: str
    encoding: str
    notes: tuple[Note, ...] = ()


def _unicode_form(content: bytes) -> str | None:
    """The encoding that a byte-order mark, or UTF-16's zero bytes, leave in no doubt."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 16 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def check_encoding(encoding: str) -> str:
    """The encoding's usual name."""
    try:
        "".encode(encoding)
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise InputError(
            f"Unknown encoding {encoding!r}. Try utf-8, utf-16, cp1251, cp866, koi8-u or cp1252."
        ) from None


def unwritable(error: UnicodeEncodeError, encoding: str) -> InputError:
    """The error for text that an encoding has no letters for."""
    around = error.object[max(error.start - 20, 0) : error.end + 20].strip()
    letter = error.object[error.start]
    return InputError(f"{encoding} has no {letter!r} (in {around!r}). Write the file as utf-8.")


def _strictly(content: bytes, encoding: str) -> str:
    """Decode, forgiving only a last character that was cut in two."""
    return codecs.getincrementaldecoder(encoding)().decode(content)


def _as_utf8(content: bytes) -> Text | None:
    try:
        text = _strictly(content, "utf-8")
    except UnicodeDecodeError:
        head = content[:SAMPLE].decode("utf-8", "replace")
        broken = head.count("\ufffd")
        # Broken letters in a row are words in a code page, not damage.
        if "\ufffd\ufffd" in head or len(re.findall(r"[^\x00-\x7f]", head)) <= 5 * max(broken, 1):
            return None
        note = Note(
            "warning",
            "The text is UTF-8 with broken characters, shown as \ufffd",
            "broken_characters",
        )
        return Text(content.decode("utf-8", "replace"), "utf-8", (note,))
    if repaired := ungarbled(text):
        cause = f"Cyrillic text that was garbled as {repaired[1]} is restored"
        note = Note(
            "guessed",
            f"{cause} (--encoding utf-8 to leave it)",
            "double_encoding",
            {"cause": cause},
        )
        return Text(repaired[0], "utf-8", (note,))
    return Text(text, "utf-8")


def _is_chinese(sample: bytes, page: str) -> bool:
    """Return whether the text is common Chinese characters, which make no words in `page`."""
    runs = re.findall(rb"[\x80-\xff]+", sample)[:500]
    if not runs or not all(re.fullmatch(rb"([\xb0-\xf7\xa1\xa3][\xa1-\xfe])+", r) for r in runs):
        return False
    words = [run.decode(page, "replace") for run in runs]
    odd = [w for w in words if len(w) > 3 and not re.fullmatch("[А-ЯЁІЇЄҐ]*[а-яёіїєґ]*", w)]
    return len(odd) > len(words) / 3


def _in_code_page(content: bytes) -> Text:
    lines = content[:SAMPLE].split(b"\n")
    not_utf8 = b"\n".join(line for line in lines if "\ufffd" in line.decode("utf-8", "replace"))
    page = likeliest_page(not_utf8 or content)
    if _is_chinese(not_utf8, page):
        page = "gb18030"
        text = f"Encoding {page}, for the text is not Cyrillic"
        note = Note(
            "guessed", f"{text} (--encoding to change)", "encoding_guessed", {"cause": text}
        )
        return Text(content.decode(page, "replace"), page, (note,))
    text, others = decode_mixed(content, page)
    # Degree signs and curly quotes are the same in both Windows code pages: nothing is guessed.
    if page == "cp1251" and not content.translate(None, _SAME_ON_WINDOWS):
        return Text(text, "cp1252")
    mixed = f", with lines in {' and '.join(others)}" if others else ""
    return Text(
        text,
        page,
        (
            Note(
                "guessed",
                f"Encoding {page}{mixed} (--encoding to change)",
                "encoding_guessed",
                {"cause": f"Encoding {page}{mixed}"},
            ),
        ),
    )


def _without_padding(text: str) -> str:
    """DOS ends a file at Ctrl-Z, whatever fills its last sector; some writers pad with zeros."""
    end = text.find("\n\x1a", max(len(text) - _SECTOR, 0))
    body = (text if end < 0 else text[: end + 1]).lstrip("\ufeff").rstrip("\x1a\0")
    if "\r" in body:
        body = body.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return re.sub(r"(?<!\0)\0+\n", "\n", body) if "\0" in body else body


def decode(content: bytes, encoding: str | None = None) -> Text:
    """The text of a file. A byte-order mark decides, else `encoding`, else the words in it."""
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            raise InputError(
                f"This is {kind}, not text. Unpack it, or save it as LAS, CSV or xlsx."
            )
    given = check_encoding(encoding) if encoding else None
    marked = content.startswith(tuple(mark for mark, _ in _MARKS))
    known = _unicode_form(content) if marked or not given else given
    if known == "utf-16" and not marked:
        known = _unicode_form(content) or "utf-16-le"
    try:
        text = Text(_strictly(content, known), known) if known else _as_utf8(content)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"Line {line} is not {known} text. The file is damaged, or in another encoding: "
            "leave the encoding out to have it detected, or give the right one."
        ) from None
    text = text or _in_code_page(content)
    body = _without_padding(text.content)
    head = body[:4096]
    if len(_CONTROL.findall(head)) > len(head) / 50:
        raise InputError("This is a binary file, not text. Export it as LAS, CSV or xlsx.")
    if not body or body.isspace():
        raise InputError("The file is empty. Export or copy it again.")
    return Text(body, text.encoding, text.notes)
