"""The same calls on a real Dask cluster of worker processes."""

import os
from contextlib import contextmanager

import joblib
import pytest
from distributed import Client, LocalCluster

import nx_signed_projection as nsp
from nx_signed_projection._significance import job
from nx_signed_projection._significance.job import Job

from ..helpers import assembly, every_projection


@pytest.fixture(scope="module")
def client():
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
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
    assert 1 <= len(pickled) <= 3  # Dask also pickles a task to name it. There are over 150 blocks.
    assert sum(map(len, client.run(fetched).values())) <= 1


@pytest.mark.parametrize("n_killed", [1, 2])
def test_workers_killed_mid_run_change_nothing(client, monkeypatch, n_killed):
    G = assembly(members=150)
    local = edges(G)
    client.wait_for_workers(2)
    victims = list(client.run(os.getpid).values())[:n_killed]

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
