"""The same calls on a real Dask cluster of worker processes."""

import os
import sys
import threading
from contextlib import contextmanager
from unittest import mock

import dask
import distributed
import joblib
import networkx as nx
import pytest
from distributed import Client, LocalCluster

import nx_signed_projection as nsp
from nx_signed_projection._significance import cluster, job, sweep
from nx_signed_projection._significance.job import Job
from nx_signed_projection._significance.workers import workers

from ..helpers import assembly, every_projection


@contextmanager
def started(n_workers, **options):
    addresses = {
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with (
        LocalCluster(
            n_workers=n_workers, threads_per_worker=1, host="127.0.0.1", **addresses, **options
        ) as own,
        Client(own) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def client():
    with started(2) as client:
        yield client


@pytest.fixture
def own_client():
    """Killed workers do not all come back, so no other test may wait for them."""
    with started(2) as client:
        yield client


@pytest.fixture(autouse=True)
def _many_blocks(monkeypatch):
    monkeypatch.setattr(job, "_BLOCK_PAIRS", 200)


def edges(G, **options):
    return list(nsp.signed_bipartite_projection(G, **options).edges(data=True))


@every_projection
def test_the_cluster_gives_the_local_result(client, scheme, null):
    G = assembly(members=40)
    local = edges(G, scheme=scheme, null=null)
    with joblib.parallel_config(backend="dask"):
        assert edges(G, scheme=scheme, null=null) == local


@pytest.mark.parametrize("correction", ["fdr_bh", "fdr_calibrated"])
def test_the_cluster_knows_the_given_groups(client, correction):
    G = assembly(members=20)
    options = {"given": [range(0, 40, 2), range(1, 40, 2)], "correction": correction, "seed": 0}
    local = edges(G, **options)
    with joblib.parallel_config(backend="dask"):
        assert edges(G, **options) == local != []


def test_the_cluster_finds_the_local_camps(client):
    local = nsp.find_camps(assembly(), seed=0)
    with joblib.parallel_config(backend="dask"):
        assert nsp.find_camps(assembly(), seed=0).divisions.equals(local.divisions)


def test_each_worker_fetches_the_data_once(client, monkeypatch):
    def fetched(dask_worker):
        return [key for t in dask_worker.transfer_incoming_log for key in t["keys"]]

    pickled = []
    monkeypatch.setattr(
        Job, "__getstate__", lambda job: pickled.append(1) or job.__dict__, raising=False
    )
    client.run(lambda dask_worker: dask_worker.transfer_incoming_log.clear())
    with joblib.parallel_config(backend="dask"):
        edges(assembly(members=150))
    assert len(pickled) == 1  # There are over 150 blocks.
    assert sum(map(len, client.run(fetched).values())) <= 1


@pytest.mark.parametrize("n_killed", [1, 2])
def test_workers_killed_mid_run_change_nothing(own_client, monkeypatch, n_killed):
    G = assembly(members=150)
    local = edges(G)
    victims = list(own_client.run(os.getpid).values())[:n_killed]

    @contextmanager
    def kill_after_ten_blocks(label, total, progress):
        steps = iter(range(total))

        def advance():
            if next(steps) == 10:
                while victims:
                    os.kill(victims.pop(), 9)

        yield advance

    monkeypatch.setattr(sweep, "progress_bar", kill_after_ten_blocks)
    with joblib.parallel_config(backend="dask"):
        assert edges(G) == local
    assert not victims


@pytest.mark.parametrize("model", ["BiSCM-FT", "CondBiSCM-FT", "ItemShuffle"])
def test_a_seed_gives_the_local_calibration(client, model):
    options = {"null": model, "correction": "fdr_calibrated", "n_samples": 270, "seed": 5}
    options["scheme"] = "zero-deflated" if "FT" in model else "zero-inflated"
    local = edges(assembly(bills=12), **options)
    with joblib.parallel_config(backend="dask"):
        assert edges(assembly(bills=12), **options) == local


def test_a_seed_gives_the_local_camps_and_changes(client):
    local = nsp.find_changes(nsp.example_assembly(), seed=0)
    with joblib.parallel_config(backend="dask"):
        shared_out = nsp.find_changes(nsp.example_assembly(), seed=0)
    assert shared_out.blocs == local.blocs
    assert shared_out.moves.equals(local.moves)
    assert shared_out.realignments.equals(local.realignments)


def test_the_zero_inflated_conditional_null_gives_the_local_links(client):
    local = edges(assembly(), scheme="zero-inflated", null="conditional")
    with joblib.parallel_config(backend="dask"):
        assert edges(assembly(), scheme="zero-inflated", null="conditional") == local


@pytest.mark.parametrize("has_seceded", [False, True])
def test_projections_that_fill_every_thread_of_the_cluster(own_client, has_seceded):
    """Each waits for blocks that need a thread too. One fails while it waits."""

    def bootstrap(G, seed):
        with distributed.worker_client(separate_thread=has_seceded):
            with pytest.raises(nx.NetworkXError, match="TypeError"), workers(-1) as team:
                list(team.map(divmod, 1, [0]))
            P = nsp.signed_bipartite_projection(G, correction="fdr_calibrated", seed=seed)
        pool = distributed.get_worker().executor
        return list(P.edges(data=True)), threading.current_thread() in pool._threads

    calls = [joblib.delayed(bootstrap)(assembly(seed, bills=12), seed) for seed in range(5)]
    expected = [
        (edges(G, correction="fdr_calibrated", seed=seed), True) for _, (G, seed), _ in calls
    ]
    with joblib.parallel_config(backend="dask"):
        assert joblib.Parallel(timeout=200)(calls) == expected


def test_the_backends_options_reach_every_task(client):
    def n_done(dask_worker):
        return dask_worker.state.executed_count

    before, local = client.run(n_done), edges(assembly(members=40))
    chosen, spared = before
    with joblib.parallel_config(backend="dask", workers=[chosen], priority=3):
        assert edges(assembly(members=40)) == local
    after = client.run(n_done)
    assert (after[chosen] > before[chosen], after[spared]) == (True, before[spared])


@pytest.mark.parametrize("options", [{"workers": ["absent"]}, {"resources": {"GPU": 1}}])
def test_options_that_no_worker_meets(client, monkeypatch, options):
    monkeypatch.setattr(cluster, "_PATIENCE_SECONDS", 0)
    with (
        joblib.parallel_config(backend="dask", wait_for_workers_timeout=0.5, **options),
        pytest.raises(nx.NetworkXError, match=f"no worker that meets .*{next(iter(options))}"),
    ):
        edges(assembly())


def test_the_cluster_forgets_a_batch_of_draws_when_it_is_done(client):
    def n_parcels(dask_scheduler):
        return sum("projection-data" in key for key in dask_scheduler.tasks)

    with joblib.parallel_config(backend="dask"), workers(-1) as team:
        for batch in range(10):
            assert list(team.map(slice, [batch], [0])) == [slice([batch], 0, bool)]
        assert client.run_on_scheduler(n_parcels) <= 3


@pytest.mark.parametrize(
    ("change", "undo", "message"),
    [
        ("sys.modules[NAME] = None", "sys.modules[NAME] = package", "cannot import the package"),
        ("package.__version__ += 'x'", "package.__version__ = VERSION", "another version"),
    ],
)
def test_a_worker_without_this_package_is_named(client, change, undo, message):
    def on_workers(statement):
        names = f"NAME, VERSION = {nsp.__name__!r}, {nsp.__version__!r}"
        keep = "package = sys.kept = getattr(sys, 'kept', None) or __import__(NAME)"
        client.run(exec, f"import sys; {names}; {keep}; {statement}", {})

    on_workers(change)
    try:
        with joblib.parallel_config(backend="dask"), pytest.raises(nx.NetworkXError, match=message):
            edges(assembly())
    finally:
        on_workers(undo)


@pytest.mark.skipif(sys.platform != "linux", reason="needs signals")
def test_a_block_that_kills_every_worker_is_reported(tmp_path):
    deadly = tmp_path / "deadly.py"
    deadly.write_text(
        "import os\nfrom nx_signed_projection._significance import job\n"
        "job.run_block = lambda *_: os._exit(1)\n"
    )
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        started(1, preload=[str(deadly)]),
        joblib.parallel_config(backend="dask"),
        pytest.raises(nx.NetworkXError, match="workers died on it"),
    ):
        edges(assembly(members=8))


@pytest.mark.parametrize("adaptive", [False, True])
def test_a_cluster_of_one_thread_or_none_yet(adaptive):
    local = edges(assembly())
    with started(0 if adaptive else 1) as client:
        if adaptive:
            client.cluster.adapt(minimum=0, maximum=1, interval="100ms")
        with joblib.parallel_config(backend="dask"):
            assert edges(assembly()) == local


def test_a_cluster_that_never_gets_a_worker(monkeypatch):
    monkeypatch.setattr(cluster, "_PATIENCE_SECONDS", 0)
    with (
        started(0),
        joblib.parallel_config(backend="dask", wait_for_workers_timeout=0.5),
        pytest.raises(nx.NetworkXError, match=r"no worker for 0\.5 s"),
    ):
        edges(assembly())


def test_a_task_that_fails_just_as_a_wait_ends_is_reported_as_itself(client):
    future = mock.Mock(status="error", **{"exception.return_value": TypeError("its own")})
    future.result.side_effect = [TimeoutError, TypeError("its own")]
    with joblib.parallel_config(backend="dask"), pytest.raises(RuntimeError, match="its own"):
        cluster.Cluster(joblib.parallel.get_active_backend()[0]).result(future)
