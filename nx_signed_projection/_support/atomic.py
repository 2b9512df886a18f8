"""Files that appear whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import InputError, type_name


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be a file name, not {type_name(path)}.")
    return Path(path).expanduser()


def require_writable_place(path: Path) -> None:
    if not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: the folder {path.parent} does not exist.")
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder.")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: the folder {path.parent} is read-only.")


@contextmanager
def replacing(*paths: Path) -> Iterator[list[Path]]:
    """Yield a draft path for each of `paths`, and put the drafts in place once all are written."""
    for path in paths:
        require_writable_place(path)
    targets = [path.resolve() for path in paths]
    drafts = [target.with_name(f".{secrets.token_hex(8)}{target.suffix}") for target in targets]
    try:
        yield drafts
        for draft, target in zip(drafts, targets, strict=True):
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except OSError as error:
        # A full disk names no file, and a draft's name would tell the user nothing.
        if error.errno and (error.filename is None or Path(error.filename) in drafts):
            raise OSError(error.errno, error.strerror, ", ".join(map(str, paths))) from None
        raise
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
