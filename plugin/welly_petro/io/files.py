"""Local files: size limits on the way in, all or nothing on the way out."""

import os
import re
import shutil
import signal
import threading
import uuid
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from welly_petro.errors import InputError, Note, PetroWarning

if TYPE_CHECKING:
    from matplotlib.figure import Figure


PathLike: TypeAlias = str | os.PathLike[str]

MEGABYTE = 2**20
_RESERVED_ON_WINDOWS = re.compile(r"(CON|PRN|AUX|NUL|COM\d|LPT\d)(\..*)?", re.IGNORECASE)
_LONGEST_NAME_BYTES = 150


@dataclass(frozen=True)
class TableFile:
    """A table's file with the way to read it. It can be given wherever a table's path can.

    Attributes:
        path: A CSV, TSV, xlsx or xls file.
        sheet: The workbook's sheet, by name or by number from 1; by default the likeliest.
        columns: For a column such as `zone`, `top` or `well`, its header; or "none".

    Example:
        well.petro.interpret(tops=wp.TableFile("picks.xlsx", "Tops", {"zone": "Form"}))
    """

    path: str | os.PathLike[str]
    sheet: str | int | None = None
    columns: Mapping[str, str] = field(default_factory=dict)

    def __fspath__(self) -> str:
        return os.fspath(self.path)

    __str__ = __fspath__

    def __hash__(self) -> int:
        return hash((str(self), self.sheet, *self.columns.items()))


def table_file(path: PathLike) -> TableFile:
    """Return a table's path as a TableFile, and absolute, so that any worker finds it."""
    given = path if isinstance(path, TableFile) else TableFile(path)
    return replace(given, path=as_path(path).absolute())


def as_path(path: PathLike) -> Path:
    """The local path meant. A URL is refused, never fetched."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"Expected a file's path, not {path!r:.60}.")
    if re.match(r"[A-Za-z][A-Za-z0-9+.-]+://", str(path)):
        raise InputError(f"{path} is a URL, and only local files are used. Download it first.")
    return Path(path)


def paths_among(*given: object) -> tuple[Path, ...]:
    """Those of the arguments that name a file, as a recipe or tops may."""
    return tuple(Path(each) for each in given if isinstance(each, str | os.PathLike))


def check_readable(path: Path, limit: int) -> None:
    """Refuse a path that is no file, or a file that is empty or larger than `limit` bytes."""
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a file in it.")
        if not path.exists():
            raise InputError(f"{path} does not exist. Check the name and the folder.")
        if not path.is_file():
            raise InputError(f"{path} is not an ordinary file. Save the data to one first.")
        size = path.stat().st_size
        if size > limit:
            raise InputError(
                f"{path} is {size / MEGABYTE:,.0f} MB, and the limit for such a file is "
                f"{limit / MEGABYTE:,.0f} MB. Split it, or export less."
            )
        path.open("rb").close()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    if not size:
        raise InputError(f"{path} is empty. Export or copy it again.")


def read_bytes(path: Path, limit: int) -> bytes:
    """Return the content of a file that `check_readable` accepts."""
    check_readable(path, limit)
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name in front of any input error."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{path.name}: {error}" if path.name else str(error)) from None


def warn(notes: Iterable[Note], source: str = "", depth: int = 3) -> None:
    """Raise each note as a PetroWarning, from the line that called the reader."""
    for note in notes:
        warnings.warn(PetroWarning(note.about(source).text, note=note), stacklevel=depth)


@contextmanager
def atomic_write(path: PathLike) -> Iterator[Path]:
    """Yield a temporary path beside `path`, which replaces it only if the block succeeds.

    The temporary file has the target's suffix. The parent folder is made if need be.

    Raises:
        InputError: The file cannot be written.
    """
    target = as_path(path)
    temporary = target.parent / f".{uuid.uuid4().hex[:12]}.part{target.suffix}"
    try:
        if target.is_dir():
            raise InputError(f"Cannot write {target}: it is a folder. Give a file's name.")
        if target.exists() and not target.is_file():
            raise InputError(f"Cannot write {target}: it is not an ordinary file. Choose another.")
        target.parent.mkdir(parents=True, exist_ok=True)
        temporary.touch(exist_ok=False)
        yield temporary
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise InputError(
            f"Cannot write {target}: {error.strerror or error}. Choose a folder that you can "
            "write to, and close the file if another program has it open."
        ) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C until the block ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed = []
    before = signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.SIG_DFL if before is None else before)
        if pressed:
            signal.raise_signal(signal.SIGINT)


@contextmanager
def all_or_nothing(paths: Mapping[str, Path]) -> Iterator[dict[str, Path]]:
    """Yield a temporary path for each of several files. They replace the old ones together."""
    with ExitStack() as files:
        yield {kind: files.enter_context(atomic_write(path)) for kind, path in paths.items()}
        with uninterrupted():
            files.close()


def safe_filename(text: str) -> str:
    """The text as one file name that is valid on Windows, macOS and Linux.

    >>> safe_filename("15/9-19 A: main")
    '15_9-19 A_ main'
    """
    name = re.sub(r'[<>:"/\\|?*\x00-\x1f\x7f]', "_", text)
    name = name.encode(errors="replace")[:_LONGEST_NAME_BYTES].decode(errors="ignore").strip(" .")
    if _RESERVED_ON_WINDOWS.fullmatch(name) or name.startswith("-"):
        name = f"_{name}"
    return name or "unnamed"


def save_figure(figure: "Figure", path: PathLike) -> None:
    """Write a figure in the format of the path's suffix, whole or not at all."""
    with atomic_write(path) as temporary:
        figure.savefig(temporary, dpi="figure")
