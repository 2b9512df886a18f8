"""The library's messages, with its keywords spelled as the command's flags."""

import re

from .parser import COMMUNITY_OPTIONS, PROJECTION_OPTIONS
from .reading_options import READER_OPTIONS

_KEYWORDS = "|".join(
    (
        *READER_OPTIONS,
        *PROJECTION_OPTIONS,
        *COMMUNITY_OPTIONS,
        "n_jobs",
        "depth",
        "max_camps",
        "min_ties",
    )
)
_KEYWORD = re.compile(rf"(?<![\w'])({_KEYWORDS})=(\[\d+\]|'[\w-]+'|(?=[^\s.,;:)]))?")
_PHRASES = {
    "header=True": "--header",
    "header=False": "--no-header",
    "day_first=True": "--day-first",
    "day_first=False": "--month-first",
    "negative=['']": "--negative ''",
    "periods= ": "--periods ",
    "date_format='": "--date-format '",
    "read_signed_matrix": "--format matrix",
    "read_signed_edgelist": "--format edgelist",
    "read_polis": "--format polis",
    "method='exact'": "--community-method exact",
    "method='anneal'": "--community-method anneal",
}


def with_flags(message: str) -> str:
    def flag(match: re.Match[str]) -> str:
        value = "" if match[2] is None else " " + match[2].strip("[]'")
        return f"--{match[1].replace('_', '-')}{value}"

    for phrase, spelling in _PHRASES.items():
        message = message.replace(phrase, spelling)
    return _KEYWORD.sub(flag, message)
