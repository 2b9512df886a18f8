"""From bytes with a cell on each line to their texts.

Most cells repeat. So equal ones are found as whole numbers, eight bytes at a time, and pandas
parses one of each kind, which is several times quicker than making a string of every cell.
"""

import io
from collections.abc import Iterator

import numpy as np
import pandas as pd

_CELLS_AT_ONCE = 1 << 19
_WORD, _LONGEST_COMPARED = 8, 64
_FIRST_BYTES = np.array([(1 << 8 * n) - 1 for n in range(_WORD + 1)], dtype=np.uint64)


def parse_cells(
    content: np.ndarray, unused: str, masks: dict[str, str]
) -> Iterator[tuple[np.ndarray, list[str]]]:
    """Yield each part's cells, as positions among its texts, with the `masks` taken off."""
    all_ends, done = np.flatnonzero(content == ord("\n")) + 1, 0
    for first in range(0, all_ends.size, _CELLS_AT_ONCE):
        ends = all_ends[first : first + _CELLS_AT_ONCE] - done
        part, done = content[done : done + ends[-1]], done + ends[-1]
        spans = np.diff(ends, prepend=0)
        example = _examples(part, ends - spans, spans - 1)
        is_example = example == np.arange(example.size)
        examples = pd.read_csv(
            io.BytesIO(b"cell\n" + part[np.repeat(is_example, spans)].tobytes()),
            sep=unused,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
        texts = examples["cell"].tolist()
        for mark, original in masks.items():
            texts = [text.replace(mark, original) for text in texts]
        yield (np.cumsum(is_example, dtype=np.int32) - 1)[example], texts


def _examples(content: np.ndarray, starts: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """For each cell, the position of the one that stands for all with the same bytes."""
    padded = np.concatenate([content, np.zeros(_WORD, dtype=np.uint8)])
    words = np.ndarray(content.size, "<u8", padded.data, strides=(1,))
    first_words = words[starts] & _FIRST_BYTES[np.minimum(lengths, _WORD)]
    kind = pd.factorize(first_words, size_hint=1 << 16)[0]  # A small table stays in the cache.
    longer = np.flatnonzero(lengths > _WORD)
    for offset in range(_WORD, _LONGEST_COMPARED, _WORD):
        if longer.size:
            mask = _FIRST_BYTES[np.minimum(lengths[longer] - offset, _WORD)]
            word, distinct = pd.factorize(words[starts[longer] + offset] & mask)
            kind[longer] = pd.factorize(kind[longer] * distinct.size + word)[0] + kind.max() + 1
            longer = longer[lengths[longer] > offset + _WORD]
    kind[longer] = kind.max() + 1 + np.arange(longer.size)
    example = np.empty(kind.max() + 1, dtype=np.int64)
    example[kind] = np.arange(kind.size)
    return example[kind]
