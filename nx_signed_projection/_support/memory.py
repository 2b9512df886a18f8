"""How much memory is left, so that a hopeless job is refused and not killed."""

import re
from collections.abc import Iterator
from pathlib import Path

from .errors import TooLargeError

_TOO_SMALL_TO_CHECK = 32 << 20
_GROUP_FILES = {
    "": ("memory.max", "memory.current", ""),
    "memory": ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
}
"""For versions 2 and 1: the limit, the usage, and the prefix of the group's totals."""


def fits(n_bytes: float) -> bool:
    return n_bytes < _TOO_SMALL_TO_CHECK or n_bytes <= available_bytes()


def require_memory(n_bytes: float, what: str, way_out: str) -> None:
    if not fits(n_bytes):
        raise too_large(n_bytes, what, way_out)


def too_large(n_bytes: float, what: str, way_out: str) -> TooLargeError:
    return TooLargeError(
        f"{what} would take about {n_bytes / 1e9:,.2f} GB, and "
        f"{available_bytes() / 1e9:,.2f} GB is free. {way_out}"
    )


def available_bytes() -> int:
    """The least of free memory and the room under ``ulimit`` and container limits."""
    import psutil

    process = psutil.Process()
    used = process.memory_info()
    room = [psutil.virtual_memory().available]
    room += _room_in_control_groups(used.rss)
    if hasattr(process, "rlimit"):
        for kind, taken in ((psutil.RLIMIT_AS, used.vms), (psutil.RLIMIT_DATA, used.data)):
            limit = process.rlimit(kind)[0]
            if limit != psutil.RLIM_INFINITY:
                room.append(limit - taken)
    return max(0, int(min(room)))


def _room_in_control_groups(own_bytes: int, root: Path = Path("/")) -> Iterator[int]:
    """Under each limit that Docker, Slurm or systemd set on this process's group or one above."""
    for line in _read(root / "proc/self/cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers not in _GROUP_FILES:
            continue
        limit_file, usage_file, prefix = _GROUP_FILES[controllers]
        below_root = Path(group.lstrip("/"))
        for level in (below_root, *below_root.parents):
            folder = root / "sys/fs/cgroup" / controllers / level
            limit, usage = (_read(folder / name).strip() for name in (limit_file, usage_file))
            if limit.isdigit():
                # The kernel drops cached files before it kills. Shared memory is on neither list.
                pattern = rf"^{prefix}(?:in)?active_file (\d+)$"
                cache = sum(map(int, re.findall(pattern, _read(folder / "memory.stat"), re.M)))
                yield int(limit) - (max(int(usage) - cache, 0) if usage.isdigit() else own_bytes)


def _read(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""
