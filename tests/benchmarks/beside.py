"""Runs sections with another commit's package, and then with this tree's."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]


def run(commit, sections):
    with tempfile.TemporaryDirectory() as other, tempfile.TemporaryDirectory() as elsewhere:
        command = ["git", "archive", commit, "nx_signed_projection"]
        with tarfile.open(fileobj=io.BytesIO(subprocess.check_output(command, cwd=ROOT))) as files:
            files.extractall(other, filter="data")
        for section in sections:
            for name, tree in (commit, other), ("This tree", ROOT):
                print(f"\n## {name}\n", flush=True)
                paths = {"PYTHONPATH": os.pathsep.join([str(tree), str(ROOT)])}
                command = [sys.executable, "-m", __package__, section]
                subprocess.run(command, cwd=elsewhere, env=os.environ | paths, check=True)
