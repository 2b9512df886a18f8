"""Memory limits, interruption, threads, forks and the compilation cache."""

import os
import shutil
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import joblib
import numba
import numpy as np
import pytest
from scipy import sparse

import nx_signed_projection as nsp
from nx_signed_projection._significance import job, pilot, sweep
from nx_signed_projection._support import memory

from ..helpers import MODELS, assembly, edge_data, to_matrix

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs fork, signals and rlimits")


def run_script(script, folder=Path(__file__).parents[2], **environment):
    result = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(script)],
        capture_output=True,
        text=True,
        cwd=folder,
        env=os.environ | environment,
        timeout=300,
    )
    assert result.returncode == 0, result.stderr
    return result


@linux_only
def test_under_a_memory_cap_the_graph_is_refused_and_the_arrays_fit():
    lines = run_script("""
        import resource, numpy as np, psutil, nx_signed_projection as nsp
        B = np.tile([[1, -1] * 20, [-1, 1] * 20], (1200, 1))
        nsp.signed_projection_links(B[:1500], null="global", n_jobs=2)
        cap = psutil.Process().memory_info().vms + 700_000_000
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        larger = np.tile(B, (4, 1))
        for call, data in (nsp.signed_bipartite_projection, B), (nsp.pair_tests, larger):
            try:
                call(data, null="global", n_jobs=2)
            except nsp.TooLargeError as error:
                print(error)
        print(len(nsp.signed_projection_links(B, null="global", n_jobs=2)))
    """).stdout.splitlines()
    assert lines[0].startswith("A graph of about 2,900,000 links would take about 1.8")
    assert lines[1].startswith("The tests of about 46,000,000 pairs")
    assert all("signed_projection_links" in line for line in lines[:2])
    assert int(lines[2]) == 2400 * 2399 // 2


def test_results_check_the_memory_before_they_grow(monkeypatch):
    G = assembly()
    tests, links, model = nsp.pair_tests(G), nsp.signed_projection_links(G), nsp.fit_null_model(G)
    monkeypatch.setattr(memory, "_TOO_SMALL_TO_CHECK", 0)
    monkeypatch.setattr(memory, "available_bytes", lambda: 1000)
    for grow in (
        *(tests.to_pandas, tests.p_value_matrix, tests.validate),
        *(links.to_networkx, links.to_pandas, links.to_scipy_sparse),
        model.probabilities,
    ):
        with pytest.raises(nsp.TooLargeError, match="GB is free"):
            grow()


def test_a_sweep_that_the_pilot_let_through_still_stops(monkeypatch):
    answers = iter([False, True, True])
    monkeypatch.setattr(pilot, "fits", lambda n_bytes: next(answers))
    monkeypatch.setattr(pilot, "available_bytes", lambda: 5000)
    monkeypatch.setattr(job, "_BLOCK_PAIRS", 20)
    with pytest.raises(nsp.TooLargeError, match="Holding over"):
        nsp.signed_projection_links(assembly())


def room_under(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return list(memory._room_in_control_groups(40, folder))


def test_a_container_is_as_full_as_all_its_processes_make_it(tmp_path):
    files = {
        "proc/self/cgroup": "0::/job/step\n4:memory:/old\n3:cpu:/other\n",
        "sys/fs/cgroup/job/step/memory.max": "max\n",
        "sys/fs/cgroup/job/memory.max": "4000\n",
        "sys/fs/cgroup/job/memory.current": "3800\n",
        "sys/fs/cgroup/job/memory.stat": "file 900\nactive_file 100\ninactive_file 200\n",
        "sys/fs/cgroup/memory/old/memory.limit_in_bytes": "3000\n",
        "sys/fs/cgroup/memory/old/memory.usage_in_bytes": "2900\n",
        "sys/fs/cgroup/memory/old/memory.stat": "inactive_file 5\ntotal_inactive_file 700\n",
        "sys/fs/cgroup/memory/memory.limit_in_bytes": "9000\n",
    }
    assert room_under(tmp_path, files) == [500, 800, 8960]


@pytest.mark.parametrize(("high", "most"), [(2000, "max"), (2000, 3000), (3000, 2000)])
def test_the_throttle_is_a_limit_and_reclaimable_slab_is_free(tmp_path, high, most):
    files = {
        "proc/self/cgroup": "0::/\n",
        "sys/fs/cgroup/memory.high": f"{high}\n",
        "sys/fs/cgroup/memory.max": f"{most}\n",
        "sys/fs/cgroup/memory.current": "1900\n",
        "sys/fs/cgroup/memory.stat": "slab_reclaimable 600\nslab_unreclaimable 50\nslab 650\n",
    }
    assert room_under(tmp_path, files) == [700]


@pytest.mark.parametrize(
    ("group", "mount", "limit"),
    [
        ("5:cpu,memory:/job", "", "sys/fs/cgroup/cpu,memory/job/memory.limit_in_bytes"),
        (
            "5:cpu,memory:/job",
            "/ /cgroup/both rw shared:9 - cgroup cgroup rw,cpu,memory",
            "cgroup/both/job/memory.limit_in_bytes",
        ),
        (
            "5:memory:/docker/abc/step",
            "/docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory",
            "sys/fs/cgroup/memory/step/memory.limit_in_bytes",
        ),
        (
            "0::/job",
            "/ /sys/fs/cgroup/unified rw - cgroup2 none rw",
            "sys/fs/cgroup/unified/job/memory.max",
        ),
    ],
)
def test_a_limit_is_found_wherever_it_is_mounted(tmp_path, group, mount, limit):
    mounts = [mount] * bool(mount) + ["/ /sys/fs/cgroup/pids rw - cgroup cgroup rw,pids"]
    files = {
        "proc/self/cgroup": f"{group}\n2:name=memory-watch:/\n",
        "proc/self/mountinfo": "".join(f"30 24 0:26 {line}\n" for line in mounts),
        limit: "1000\n",
    }
    assert room_under(tmp_path, files) == [960]


def test_hopeless_shapes_are_refused():
    huge = sparse.coo_array(([1, -1], ([0, 1], [0, 0])), shape=(10**11, 10**11))
    with pytest.raises(nsp.TooLargeError, match="100,000,000,000 x"):
        nsp.signed_projection_links(huge)
    with pytest.raises(nsp.TooLargeError, match="about 6,000,000,000 ties"):
        nsp.signed_bipartite_block_model([10**5], [10**5], [[0.3]], [[0.3]])


def test_other_peoples_numba_code_is_left_alone():
    nsp.signed_bipartite_projection(assembly())
    exec("def double(x): return 2 * x", scope := {})
    assert scope["double"].__module__ is None
    assert numba.njit(scope["double"])(2) == 4


def test_numba_switched_off_is_named():
    script = """
        import numpy as np, nx_signed_projection as nsp
        try:
            nsp.signed_bipartite_projection(np.array([[1, -1], [-1, 1]]))
        except RuntimeError as error:
            print(error)
    """
    assert "NUMBA_DISABLE_JIT is set" in run_script(script, NUMBA_DISABLE_JIT="1").stdout


def test_an_interrupt_abandons_the_remaining_blocks(monkeypatch):
    started, run_block = [], sweep.run_block

    def interrupted(own, block, is_abandoned):
        started.append(block)
        if len(started) == 3:
            raise KeyboardInterrupt
        return run_block(own, block, is_abandoned)

    monkeypatch.setattr(sweep, "run_block", interrupted)
    monkeypatch.setattr(job, "_BLOCK_PAIRS", 1)
    with pytest.raises(KeyboardInterrupt):
        nsp.signed_bipartite_projection(assembly(members=200), n_jobs=2)
    assert len(started) < 200


@linux_only
@pytest.mark.parametrize(
    "search", ["bic_communities", "frustration_communities", "camp_communities"]
)
def test_ctrl_c_ends_a_search_that_would_run_for_hours(search):
    result = run_script(f"""
        import signal, nx_signed_projection as nsp
        from tests.benchmarks.synthetic import factions
        G = factions(300, 3000, 3)[0]
        nsp.{search}(G, effort=0.01)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.alarm(1)
        try:
            nsp.{search}(G, effort=1e5)
        except KeyboardInterrupt:
            print("stopped")
    """)
    assert result.stdout == "stopped\n"


@linux_only
def test_ctrl_c_ends_a_calibration_that_would_run_for_hours():
    result = run_script("""
        import signal, nx_signed_projection as nsp
        from tests.helpers import assembly
        options = dict(correction="fdr_calibrated", n_jobs=2)
        nsp.signed_projection_links(assembly(), n_samples=20, **options)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.alarm(1)
        try:
            nsp.signed_projection_links(assembly(), n_samples=10**9, **options)
        except KeyboardInterrupt:
            print("stopped")
    """)
    assert result.stdout == "stopped\n"


@pytest.mark.parametrize("backend", ["loky", "multiprocessing", "sequential"])
def test_other_joblib_backends(backend, monkeypatch):
    monkeypatch.setattr(job, "_BLOCK_PAIRS", 100)
    expected = edge_data(nsp.signed_bipartite_projection(assembly()))
    with joblib.parallel_config(backend=backend):
        assert edge_data(nsp.signed_bipartite_projection(assembly(), n_jobs=2)) == expected


def test_calibration_on_other_processes():
    options = {"correction": "fdr_calibrated", "seed": 0, "n_samples": 20, "n_jobs": 2}
    expected = edge_data(nsp.signed_bipartite_projection(assembly(), **options))
    with joblib.parallel_config(backend="loky"):
        assert edge_data(nsp.signed_bipartite_projection(assembly(), **options)) == expected


def test_calls_from_several_threads(monkeypatch):
    monkeypatch.setattr(job, "_BLOCK_PAIRS", 100)
    G = assembly(members=30)

    def work(model):
        P = nsp.signed_bipartite_projection(G, scheme=model[0], null=model[1])
        return edge_data(P), nsp.bic_communities(P, seed=0, effort=0.02)

    expected = list(map(work, MODELS))
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, MODELS * 2)) == expected * 2


@linux_only
def test_calls_after_a_fork():
    result = run_script("""
        import multiprocessing, nx_signed_projection as nsp
        from nx_signed_projection._significance import job
        from tests.helpers import assembly
        job._BLOCK_PAIRS = 20
        def work(_):
            P = nsp.signed_bipartite_projection(assembly(), n_jobs=2)
            return list(P.edges(data=True)), nsp.bic_communities(P, seed=0, effort=0.1)
        before = work(0)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(work, range(2)) == [before] * 2)
    """)
    assert result.stdout == "True\n"


def test_compiling_is_announced_once_and_needs_no_writable_folder(tmp_path):
    script = """
        import numpy as np, nx_signed_projection as nsp
        print(nsp.__file__, len(nsp.signed_projection_links(np.array([[1, -1]] * 2), null=None)))
    """
    package = tmp_path / "nx_signed_projection"
    shutil.copytree(Path(nsp.__file__).parent, package, ignore=shutil.ignore_patterns("__py*"))
    # A file in a folder's place stops even root, whom permissions do not.
    for source in package.rglob("__init__.py"):
        source.with_name("__pycache__").touch()
    (blocked := tmp_path / "blocked").touch()
    for home, compiles in ((blocked, 1), (tmp_path, 1), (tmp_path, 0)):
        places = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(home / "cache"))
        result = run_script(script, tmp_path, **places)
        assert result.stdout == f"{package / '__init__.py'} 1\n"
        assert result.stderr.count("compiling") == compiles


def test_fresh_and_cached_code_agree_to_the_bit(tmp_path):
    script = """
        import nx_signed_projection as nsp
        from tests.helpers import MODELS, assembly
        for scheme, null in MODELS:
            tests = nsp.pair_tests(assembly(members=40), scheme=scheme, null=null)
            print(tests.to_pandas().to_csv())
    """
    fresh, cached = (run_script(script, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
    assert ("compiling" in fresh.stderr, "compiling" in cached.stderr) == (True, False)
    assert set(fresh.stdout.split()) == set(cached.stdout.split())


def test_read_only_arrays_are_accepted():
    B = to_matrix(assembly())
    B.flags.writeable = False
    assert np.unique(nsp.signed_projection_links(B)["sign"]).tolist() == [-1, 1]
