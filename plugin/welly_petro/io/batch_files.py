"""The files of a batch: finding the inputs, and remembering what was made of each."""

import glob
import hashlib
import json
import os
import re
import shutil
import sys
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from welly_petro.errors import InputError
from welly_petro.io.files import PathLike, as_path, atomic_write, uninterrupted

_RECORDS = ".welly-petro"
WORKER_DIED = "Its worker died, perhaps for lack of memory. Run this well on its own."
_LOG_SUFFIXES = (".las", ".dlis", ".lis")


def is_many(given: PathLike) -> bool:
    """Whether this stands for several files: it is a folder or a pattern."""
    path = as_path(given)
    # os.path, unlike pathlib, answers False for a name that the system refuses.
    is_pattern = bool(re.search(r"[*?[]", str(path))) and not os.path.exists(path)  # noqa: PTH110
    return is_pattern or os.path.isdir(path)  # noqa: PTH112


def _natural(path: Path) -> list[Any]:
    """Sorts well 9 before well 10."""
    parts = re.split(r"([0-9]+)", str(path).lower())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)]


def _matches(path: Path) -> list[Path]:
    if not is_many(path):
        return [path]
    if path.is_dir():
        pattern = str(Path(glob.escape(str(path))) / "*")
        fault = (
            f"The folder {path} holds no .las file, nor .dlis or .lis. For its subfolders, give "
            f"{path}/**/*.las; for logs in tables, {path}/*.csv."
        )
    else:
        pattern, fault = str(path), f"No file matches {path}. Check the pattern and the folder."
    found = map(Path, glob.iglob(pattern, recursive=True))  # noqa: PTH207
    logs = (each for each in found if not path.is_dir() or each.suffix.lower() in _LOG_SUFFIXES)
    if files := sorted((each for each in logs if not each.is_dir()), key=_natural):
        return files
    raise InputError(fault)


def find_files(given: PathLike | Iterable[PathLike]) -> list[Path]:
    """Each file once: those named, a folder's log files, and those that match a pattern.

    Raises:
        InputError: A folder or a pattern gives no file.
    """
    unique: dict[str, Path] = {}
    for each in [given] if isinstance(given, str | os.PathLike) else given:
        for path in _matches(as_path(each)):
            unique.setdefault(os.path.realpath(path), path)
    return list(unique.values())


def digest(path: Path) -> str:
    """The SHA-256 of a file; empty if it cannot be read."""
    try:
        if not path.is_file():
            return ""
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return ""


def write_text(text: str, path: Path) -> None:
    """Write UTF-8 text, whole or not at all."""
    with atomic_write(path) as temporary:
        temporary.write_text(text + "\n", encoding="utf-8", errors="replace")


def read_record(folder: Path, stem: str) -> dict[str, Any]:
    """What an earlier batch noted of the outputs of this name; empty if there is nothing sound."""
    try:
        record = json.loads((folder / _RECORDS / f"{stem}.json").read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def write_record(folder: Path, stem: str, record: dict[str, Any]) -> None:
    """Note what the outputs of this name were made from."""
    write_text(json.dumps(record), folder / _RECORDS / f"{stem}.json")


@contextmanager
def _writing_in(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot write {error.filename2 or folder}: {error.strerror}. Choose a folder that "
            "you can write to, and close the file if another program has it open."
        ) from error


def _lock(stream: IO[str]) -> None:
    """Lock an open file. The system lifts the lock when the process ends, however it does."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextmanager
def open_folder(folder: Path) -> Iterator[str]:
    """Make the folder of a batch and keep other batches out. Yield a token of this batch."""
    with _writing_in(folder):
        (folder / _RECORDS).mkdir(parents=True, exist_ok=True)
        stream = (folder / _RECORDS / ".lock").open("a")
    with stream:
        try:
            _lock(stream)
        except (BlockingIOError, PermissionError):
            raise InputError(
                f"Another batch is writing in {folder}. Wait for it, or choose another folder."
            ) from None
        except OSError:
            pass  # Some network folders have no locks.
        token, mark = uuid.uuid4().hex, folder / _RECORDS / "batch"
        write_text(token, mark)
        try:
            yield token
        finally:
            mark.unlink(missing_ok=True)
            # Forked workers may outlive the batch, with the file open.
            if sys.platform != "win32":
                import fcntl

                with suppress(OSError):
                    fcntl.flock(stream, fcntl.LOCK_UN)


def _holds(path: Path, token: str) -> bool:
    try:
        return path.read_text("utf-8", "replace").strip() == token
    except OSError:
        return False


@contextmanager
def working_on(folder: Path, stem: str, token: str, is_retried: bool) -> Iterator[None]:
    """Mark a well as begun. Refuse a worker with another folder, or a well that killed one.

    `is_retried` says that the executor by itself hands a dead worker's task to the next.
    """
    if not _holds(folder / _RECORDS / "batch", token):
        raise InputError(
            f"Its worker does not see the folder {folder}. Write to a folder that the workers "
            "share with you, under the same path."
        )
    mark = folder / _RECORDS / f"{stem}.begun"
    if is_retried and _holds(mark, token):
        raise InputError(WORKER_DIED)
    write_text(token, mark)
    try:
        yield
    finally:
        mark.unlink(missing_ok=True)


def earlier_records(folder: Path) -> dict[str, dict[str, Any]]:
    """Return, by their outputs' name, the records of the wells whose files are in the folder."""
    records = {
        path.stem: read_record(folder, path.stem) for path in (folder / _RECORDS).glob("*.json")
    }
    return {
        stem: record
        for stem, record in sorted(records.items())
        if any((folder / name).exists() for name in record.get("outputs", ()))
    }


def _draft(folder: Path, stem: str) -> Path:
    return folder / _RECORDS / f"{stem}.draft"


def discard_draft(folder: Path, stem: str) -> None:
    """Remove what a killed worker had begun to write."""
    shutil.rmtree(_draft(folder, stem), ignore_errors=True)
    (folder / _RECORDS / f"{stem}.begun").unlink(missing_ok=True)


@contextmanager
def drafting(folder: Path, stem: str) -> Iterator[Path]:
    """Yield a folder for one well's files, which move to `folder` once all of them are written."""
    draft = _draft(folder, stem)
    shutil.rmtree(draft, ignore_errors=True)
    try:
        yield draft
        with _writing_in(folder), uninterrupted():
            for path in list(draft.iterdir()):
                path.replace(folder / path.name)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
