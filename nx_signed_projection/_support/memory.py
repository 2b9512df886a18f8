"""How much memory is left, so that a hopeless job is refused and not killed."""

from collections.abc import Iterator
from pathlib import Path

from .errors import TooLargeError

_TOO_SMALL_TO_CHECK = 32 << 20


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
    room += [limit - used.rss for limit in _control_group_limits()]
    if hasattr(process, "rlimit"):
        for kind, taken in ((psutil.RLIMIT_AS, used.vms), (psutil.RLIMIT_DATA, used.data)):
            limit = process.rlimit(kind)[0]
            if limit != psutil.RLIM_INFINITY:
                room.append(limit - taken)
    return max(0, int(min(room)))


def _control_group_limits(root: Path = Path("/")) -> Iterator[int]:
    """Limits set by Docker, Slurm or systemd on this process's group or one above it."""
    for line in _read(root / "proc/self/cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers not in ("", "memory"):
            continue
        name = "memory.limit_in_bytes" if controllers else "memory.max"
        below_root = Path(group.lstrip("/"))
        for folder in (below_root, *below_root.parents):
            limit = _read(root / "sys/fs/cgroup" / controllers / folder / name).strip()
            if limit.isdigit():
                yield int(limit)


def _read(path: Path) -> str:
    try:
        return path.read_text()
    except OSError:
        return ""
