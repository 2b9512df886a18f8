"""How much memory is left, so that a hopeless job is refused and not killed."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from .errors import TooLargeError

FEWER_TIES = (
    "Take one period or fewer nodes, or use n_jobs=1. Of the nulls, the conditional one needs most."
)
_TOO_SMALL_TO_CHECK = 32 << 20


class _GroupFiles(NamedTuple):
    limits: tuple[str, ...]
    usage: str
    reclaimable: str
    """Lines of memory.stat: what the kernel drops before it kills, which shared memory is not."""


_VERSION_1 = _GroupFiles(
    ("memory.limit_in_bytes",), "memory.usage_in_bytes", "total_active_file|total_inactive_file"
)
# Above memory.high a process is not killed, but slowed to a crawl.
_VERSION_2 = _GroupFiles(
    ("memory.max", "memory.high"), "memory.current", "active_file|inactive_file|slab_reclaimable"
)


def fits(n_bytes: float) -> bool:
    return n_bytes < _TOO_SMALL_TO_CHECK or n_bytes <= available_bytes()


def require_memory(n_bytes: float, what: str, way_out: str) -> None:
    if not fits(n_bytes):
        raise too_large(n_bytes, what, way_out)


@contextmanager
def out_of_memory(what: str, way_out: str) -> Iterator[None]:
    """Under a cap, a library may take what an estimate counted on. Then name a cure."""
    try:
        yield
    except TooLargeError:
        raise
    except MemoryError:
        raise TooLargeError(f"{what} ran out of memory. {way_out}") from None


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
        if controllers and "memory" not in controllers.split(","):
            continue
        files = _VERSION_1 if controllers else _VERSION_2
        for folder in _group_folders(controllers, PurePosixPath(group), root):
            limits = [_read(folder / name).strip() for name in files.limits]
            if numbers := [int(limit) for limit in limits if limit.isdigit()]:
                usage, lines = _read(folder / files.usage).strip(), _read(folder / "memory.stat")
                spare = sum(map(int, re.findall(rf"^(?:{files.reclaimable}) (\d+)$", lines, re.M)))
                yield min(numbers) - (max(int(usage) - spare, 0) if usage.isdigit() else own_bytes)


def _group_folders(controllers: str, group: PurePosixPath, root: Path) -> list[Path]:
    """Those of a group and of the groups above it, wherever its hierarchy is mounted."""
    top, mounted_at = "/", f"/sys/fs/cgroup/{controllers}"
    for line in _read(root / "proc/self/mountinfo").splitlines():
        mount, _, system = (part.split() for part in line.partition(" - "))
        if controllers:
            is_ours = system[:1] == ["cgroup"] and "memory" in system[-1].split(",")
        else:
            is_ours = system[:1] == ["cgroup2"]
        # A container may see only a branch of the hierarchy.
        if is_ours and group.is_relative_to(mount[3]):
            top, mounted_at = mount[3], mount[4]
    below = PurePosixPath(*group.parts[len(PurePosixPath(top).parts) :])
    return [root / mounted_at.lstrip("/") / level for level in (below, *below.parents)]


def _read(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""
