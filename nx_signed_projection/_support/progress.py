"""The progress bar."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 1.0


@contextmanager
def progress_bar(label: str, total: int, progress: bool | None) -> Iterator[Callable[..., object]]:
    """Yield a function to call after each of `total` steps, or with a number of them.

    With ``progress=None`` the bar appears only for long work that someone is watching.
    """
    if not (_is_watched() if progress is None else progress):
        yield lambda n_steps=1: None
        return
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "IProgress not found")  # The text bar serves as well.
        from tqdm.auto import tqdm

    with tqdm(
        total=total,
        desc=label,
        delay=0 if progress else _QUIET_SECONDS,
        leave=bool(progress),
        bar_format="{l_bar}{bar}| {elapsed}<{remaining}",
    ) as bar:
        yield bar.update


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
