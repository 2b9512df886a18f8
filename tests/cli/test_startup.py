"""A command imports only what it needs."""

import pandas as pd
import pytest

from ..helpers import assembly, to_matrix
from ..support.test_runtime import run_script


@pytest.mark.parametrize(
    ("command", "spared"),
    [
        ("project", {"matplotlib", "jinja2", "distributed", "scipy.optimize", "scipy.stats"}),
        ("report", {"matplotlib", "igraph", "distributed", "scipy.optimize", "scipy.stats"}),
    ],
)
def test_what_a_command_does_not_import(command, spared, tmp_path):
    pd.DataFrame(to_matrix(assembly())).add_prefix("bill ").to_csv(tmp_path / "votes.csv")
    output = tmp_path / ("out.html" if command == "report" else "out.gexf")
    result = run_script(f"""
        import sys
        from nx_signed_projection._cli.main import main
        sys.argv[1:] = {command!r}, {str(tmp_path / "votes.csv")!r}, "-o", {str(output)!r}
        assert main() == 0
        print(*sys.modules)
    """)
    assert not spared & set(result.stdout.splitlines()[-1].split())
