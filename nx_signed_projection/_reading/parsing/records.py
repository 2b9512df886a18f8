"""From JSON records to a grid."""

import json
import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from ..._support.errors import InputError
from ..._support.headings import names_values
from .frames import from_frame
from .grid import Grid, require_cells

_JSON = re.compile(r'\s*(\[\s*[{\[\]]|\{\s*"[^"\n]*"\s*:)')


def from_json(text: str, name: str) -> Grid | None:
    """The table of a list of records, or of a record on each line; None if the text is not JSON."""
    text = text.removeprefix("\ufeff")
    if not _JSON.match(text):
        return None
    try:
        try:
            data = json.loads(text)
        except json.JSONDecodeError as error:
            if not error.msg.startswith("Extra data"):
                raise
            data = [json.loads(line) for line in text.split("\n") if line.strip()]
        records = data
        if isinstance(data, dict):
            lists = [value for value in data.values() if isinstance(value, list | dict)]
            records = lists[0] if len(lists) == 1 else None if lists else [data]
        if are_records := _are_records(records):
            records = _flattened(records)
            "".join(keys := {key for record in records for key in record}).encode()
    except (ValueError, RecursionError) as error:  # Half of a character in a key is one, too.
        raise InputError(f"{name} starts like JSON, but is not valid JSON: {error}") from None
    if not are_records:
        raise InputError(
            f'{name} is JSON, but not a list of records such as [{{"user": 1, "item": 2, "vote": '
            "-1}]. Load it as data with json.load, make a DataFrame of it, and pass that: "
            + _step_for(data)
        )
    require_cells(len(records) * len(keys), name)
    return from_frame(pd.DataFrame(records, dtype=object), name, is_ordered=False)


def _step_for(data: Any) -> str:
    """The pandas step that makes a table of JSON of this shape."""
    if not isinstance(data, dict):
        return "pandas.DataFrame(data)."
    if not all(isinstance(own, dict) for own in data.values()):
        return (
            "pandas.DataFrame(data) if each key is a column, or else pandas.json_normalize(data)."
        )
    inner = [value for own in data.values() for value in own.values()]
    if any(isinstance(value, dict) for value in inner):
        return "pandas.json_normalize(list(data.values())).set_axis(list(data))."
    return "pandas.DataFrame.from_dict(data, orient='index') has a row for each key."


def _are_records(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(record, dict) for record in value)


def _flattened(records: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Open the one field that holds the votes, as a record or as a list of them."""
    fields = [field for record in records[:100] for field in record.items() if field[1]]
    nested = {key for key, value in fields if isinstance(value, dict) or _are_records(value)}
    if len(nested) != 1 or any(names_values(key) for key, _ in fields if key not in nested):
        return records
    [field] = nested

    def rows(record: dict[str, Any]) -> Iterator[dict[str, Any]]:
        inner = record.pop(field, None)
        for part in inner if _are_records(inner) else [inner]:
            own = part.items() if isinstance(part, dict) else ()
            yield record | {f"{field}.{key}" if key in record else key: v for key, v in own}

    return [row for record in records for row in rows(record)]
