"""Print the tables of docs/performance.md: ``python -m tests.benchmarks [section ...]``.

With ``--beside COMMIT`` first, each section runs with that commit's package and then with this one.
"""

import importlib
import platform
import sys
from importlib.metadata import version

import joblib
import pytest

from . import beside

SECTIONS = {
    "peers": "peers.run",
    "threads": "runtime.threads",
    "startup": "runtime.startup",
    "scale": "scale.run",
    "limits": "runtime.limits",
    "calibration": "calibration.real_data",
    "calibration-speed": "calibration.speed",
    "sampler": "calibration.sampler",
    "mixing": "calibration.mixing",
    "false-share": "calibration.false_shares",
    "automatic": "calibration.automatic_choice",
    "conditional-noise": "conditional.noise",
    "conditional-allies": "conditional.allies",
    "conditional-speed": "conditional.speed",
    "given-level": "given.level",
    "given-camps": "given.from_camps",
    "given-caucus": "given.caucus",
    "given-speed": "given.speed",
    "found-real": "find_camps.real_data",
    "found-noise": "find_camps.noise",
    "found-planted": "find_camps.planted",
    "found-speed": "find_camps.speed",
    "claims-division": "claims_division.run",
    "changes-invented": "changes.invented",
    "changes-ruptures": "changes.beside_ruptures",
    "changes-seeds": "changes.seeds",
    "changes-speed": "changes.speed",
    "claims-people": "claims_people.run",
    "long-camps": "long_records.camps",
    "long-report": "long_records.report",
    "report": "report.run",
    "rivals-real": "rivals.real_data",
    "rivals-hidden": "rivals.hidden_votes",
    "rivals-planted": "rivals.planted",
    "camps": "camps.quality",
    "planted-camps": "camps.planted",
    "large-camps": "camps.large",
    "communities": "communities.quality",
    "large-communities": "communities.large",
    "bounds": "communities.bounds",
    "modularity": "communities.modularity",
    "triangles": "communities.triangles",
    "reading": "reading.speed",
    "oversized": "reading.limits",
    "output": "runtime.output",
}

if __name__ == "__main__":
    is_beside = sys.argv[1:2] == ["--beside"]
    chosen = sys.argv[3 if is_beside else 1 :] or list(SECTIONS)
    if not set(chosen) <= set(SECTIONS):
        sys.exit(f"The sections are: {', '.join(SECTIONS)}")
    if is_beside:
        sys.exit(beside.run(sys.argv[2], chosen))
    packages = ("numpy", "scipy", "numba", "networkx", "igraph", "leidenalg")
    print(f"{joblib.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    print(", ".join(f"{name} {version(name)}" for name in packages))
    for name in chosen:
        try:
            module, function = SECTIONS[name].split(".")
            getattr(importlib.import_module(f".{module}", __package__), function)()
        except pytest.skip.Exception as reason:
            print(f"\nSkipped the rest of {name}: {reason}")
