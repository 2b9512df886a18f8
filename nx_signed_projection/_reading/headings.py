"""Words that mark a row as a header, since nobody has them as an id or a vote."""

import re

from .table import name_key

_FOR_VALUES = re.compile(
    "sign|value|vote|rating|score|weight|stars|grade|cast_code|position|response|answer"
)
_FOR_IDS = re.compile(
    "id|name|(who|node|user|member|person|participant|respondent|voter|legislator|senator|citizen"
    "|source|target|item|film|movie|product|bill|motion|statement|question)(_?id|_?name)?"
)


def names_values(cell: str) -> bool:
    return _FOR_VALUES.fullmatch(name_key(cell)) is not None


def names_ids(cell: str) -> bool:
    return _FOR_IDS.fullmatch(name_key(cell)) is not None
