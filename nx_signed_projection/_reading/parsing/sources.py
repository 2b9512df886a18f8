"""From a path or file object to bytes, unpacked within the limits of size."""

import bz2
import gzip
import io
import lzma
import os
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from typing import Any

from ..._support.errors import InputError, TooLargeError, type_name
from ..._support.memory import require_memory

MOST_BYTES = 2_000_000_000
"""After unpacking. That is over 100 million votes."""

MEMORY_PER_BYTE = 12
_CHUNK_BYTES = 16 << 20
_MOST_LAYERS = 3
_COMPRESSORS: dict[bytes, Any] = {
    b"\x1f\x8b": gzip,
    b"\xfd7zXZ\x00": lzma,
    **{b"BZh%d1AY&SY" % level: bz2 for level in range(1, 10)},
}
_ZIP_MAGIC = b"PK\x03\x04"
_DAMAGE = (
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    lzma.LZMAError,
    zlib.error,
    zipfile.BadZipFile,
)
SMALLER = "Keep only the rows and columns that you need, or build a SciPy sparse matrix from it."


def source_name(source: Any) -> str:
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return os.fspath(name) if isinstance(name, str | os.PathLike) else "the input"


def require_room(n_bytes: int, name: str) -> None:
    """Refuse a source that holds at least so many bytes, if they are too many."""
    if n_bytes > MOST_BYTES:
        raise TooLargeError(
            f"{name} holds more than {MOST_BYTES / 1e9:g} GB, the most that is read. {SMALLER}"
        )
    what = f"Reading {name}, which holds {n_bytes / 1e6:,.0f} MB or more,"
    require_memory(MEMORY_PER_BYTE * n_bytes, what, SMALLER)


def is_workbook(content: bytes) -> bool:
    """By the archive's own list of parts, since it may hold a workbook uncompressed."""
    if not content.startswith(_ZIP_MAGIC) or b"xl/workbook" not in content:
        return False
    try:
        return any("xl/workbook" in n for n in zipfile.ZipFile(io.BytesIO(content)).namelist())
    except _DAMAGE:
        return True


def read_content(source: Any) -> tuple[bytes | str, str]:
    """Return a source's content, and the name of the file that held it, if any."""
    name = inner_name = source_name(source)
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        if path.is_dir() and any(path.rglob("*.parquet")):
            raise InputError(
                f"{name} is a folder of Parquet parts. Load it with pandas.read_parquet, and pass "
                "the DataFrame or save it as one file."
            )
        with path.open("rb") as file:
            require_room(os.fstat(file.fileno()).st_size, name)
            content = _read_all(file, name)
    elif hasattr(source, "read"):
        try:
            content = _read_all(source, name)
        except UnicodeDecodeError as error:
            raise InputError(
                f"{name} was opened as {error.encoding}, which it is not. Pass its path, or open "
                "it in binary mode."
            ) from None
    else:
        raise InputError(
            "The source must be a path, a file object, or a pandas or Polars DataFrame, not "
            f"{type_name(source)}."
        )
    for _ in range(_MOST_LAYERS if isinstance(content, bytes) else 0):
        try:
            if library := next((c for m, c in _COMPRESSORS.items() if content.startswith(m)), None):
                content = _read_all(library.open(io.BytesIO(content)), name)
                inner_name = inner_name.rpartition(".")[0]
            elif content.startswith(_ZIP_MAGIC) and not is_workbook(content):
                archive = zipfile.ZipFile(io.BytesIO(content))
                member = _only_table(archive, name)
                require_room(member.file_size, name)
                content, inner_name = _read_all(archive.open(member), name), member.filename
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError(f"{name} is a damaged or incomplete archive: {error}") from None
    return content, inner_name


def _read_all(file: Any, name: str) -> Any:
    chunks, size = [file.read(_CHUNK_BYTES)], 0
    while chunks[-1]:
        size += len(chunks[-1])
        require_room(size, name)
        chunks.append(file.read(_CHUNK_BYTES))
    return chunks[-1].join(chunks)


def _only_table(archive: zipfile.ZipFile, name: str) -> zipfile.ZipInfo:
    if "content.xml" in archive.namelist():
        raise InputError(f"{name} is an OpenDocument file. Save it as .xlsx or CSV.")

    def could_be_table(member: zipfile.ZipInfo) -> bool:
        path = PurePosixPath(member.filename.lower())
        is_paperwork = path.name.startswith((".", "readme", "license", "licence", "codebook"))
        is_file = bool(path.name) and not member.is_dir()
        return is_file and not is_paperwork and path.suffix not in (".md", ".pdf", ".html")

    tables = list(filter(could_be_table, archive.infolist()))
    if len(tables) != 1:
        listed = ", ".join(repr(member.filename) for member in tables[:8]) or "no table"
        raise InputError(
            f"{name} is a zip archive that holds {listed}{', ...' if tables[8:] else ''}. Unpack "
            "it, and pass the one file with the votes."
        )
    return tables[0]
