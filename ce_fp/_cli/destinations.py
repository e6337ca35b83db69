"""Where outputs go. What is sure to fail, or to destroy an input, is refused before any work."""

import errno
import os
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import Final, NoReturn

from ce_fp._cli.jobs import STREAM
from ce_fp._values.errors import Abort, FileError, InvalidInput

_STANDARD_OUTPUT: Final = (STREAM, "/dev/stdout", "/dev/fd/1")


def is_stdout(path: str) -> bool:
    return path in _STANDARD_OUTPUT


def names_folder(path: str) -> bool:
    return not is_stdout(path) and (os.path.isdir(path) or not os.path.basename(path))


def in_folder(folder: str, inputs: Sequence[str], ending: str) -> list[str]:
    """A file for each input, distinct even where the file system ignores case."""
    paths = [PurePath("stdin" if name == STREAM else name) for name in inputs]
    stems = Counter(_folded(path.stem) for path in paths)
    taken: set[str] = set()
    chosen = []
    for path in paths:
        name = base = path.stem if stems[_folded(path.stem)] == 1 else path.name
        copy = 1
        while _folded(name) in taken:
            copy += 1
            name = f"{base}-{copy}"
        taken.add(_folded(name))
        chosen.append(os.path.join(folder, name + ending))
    return chosen


def _folded(name: str) -> str:
    return unicodedata.normalize("NFD", name).casefold()


def make_folder(folder: str) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise Abort(FileError(folder, f"cannot make the directory: {error.strerror}")) from None


def require_writable(outputs: Iterable[str], inputs: Iterable[str]) -> None:
    read = {_identity(path): path for path in inputs}
    written: set[object] = set()
    for path in outputs:
        identity = STREAM if is_stdout(path) else _identity(path)
        if identity in written and path != os.devnull:
            raise Abort(InvalidInput(path, "a separate file for each output", "this one twice"))
        written.add(identity)
        if is_stdout(path):
            continue
        if identity in read and os.path.isfile(path):
            found = "standard input" if read[identity] == STREAM else f"the input {read[identity]}"
            raise Abort(InvalidInput(path, "an output that overwrites no input", found))
        _require_access(path)


def _identity(path: str) -> object:
    try:
        found = os.stat(0 if path == STREAM else path)
    except OSError:
        return os.path.normcase(os.path.realpath(path))
    return found.st_dev, found.st_ino


def _require_access(path: str) -> None:
    def refuse(code: int | None) -> NoReturn:
        raise Abort(FileError(path, f"cannot write: {os.strerror(code or errno.EIO)}"))

    if names_folder(path):
        refuse(errno.EISDIR)
    folder = os.path.dirname(os.path.realpath(path))
    try:
        os.stat(path)
    except FileNotFoundError:
        if not os.path.isdir(folder):
            refuse(errno.ENOENT)
    except OSError as error:
        refuse(error.errno)
    else:
        if not os.access(path, os.W_OK):
            refuse(errno.EACCES)
        if not os.path.isfile(path):
            return
    # A file is replaced by a draft beside it.
    if not os.access(folder, os.W_OK | os.X_OK):
        refuse(errno.EACCES)
