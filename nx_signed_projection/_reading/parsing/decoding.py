"""From bytes to text."""

import codecs
import re

from ..._support.errors import InputError, warn

# UTF-32's marks begin like UTF-16's, so they come first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, *range(1253, 1258), 932, 936, 949, 950)]


def decode(content: bytes, encoding: str | None, name: str) -> str:
    declared = encoding or _marked_encoding(content)
    try:
        return content.decode(declared or "utf-8")
    except LookupError:
        raise InputError(f"encoding={encoding!r} is not a text encoding Python knows.") from None
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(declared or "utf-8", "replace").count("\n") + 1
    problem = f"Line {line} of {name} is not valid {declared or 'UTF-8'}"
    if declared:
        raise InputError(f"{problem}. Repair it, or name the right encoding with encoding=.")
    foreign = [row for row in content.splitlines() if not row.isascii()]
    if 2 * sum(_decodes(row, "utf-8") for row in foreign) >= len(foreign):
        raise InputError(f"{problem}, though other lines are. Save the file in one encoding.")
    guess = _guess_code_page(content, b"\n".join(foreign[:2000]))
    if guess is None:
        raise InputError(f"{problem}. If it is a text file, name its encoding with encoding=.")
    warn(
        f"{problem}, so the file was read as {guess}, which gives "
        f"{foreign[0].decode(guess)[:60]!r}. If that is wrong, pass encoding=."
    )
    return content.decode(guess)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Digits and separators leave every other byte of UTF-16 empty.
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > min(len(content), 2000) / 10 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _guess_code_page(content: bytes, sample: bytes) -> str | None:
    from charset_normalizer import from_bytes

    if b"\0" in content:
        return None
    pages = [page for page in _CODE_PAGES if _decodes(content, page)]
    # A few names are too little for a detector. Accents scattered among ASCII letters, and no
    # symbols inside words, are most often Western.
    if "cp1252" in pages and not re.search(rb"[\x80-\xff]{4}|\w[\xa3-\xb3\xb9-\xbf]\w", sample):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=pages).best() if pages else None
    return best.encoding if best else None
