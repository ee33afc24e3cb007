"""A real scheduler and two workers, on loopback."""

import json
import os
import threading
import time

import distributed
import numpy as np
import pytest

import evidence
from tests.support import started, write_package

BODY = """
analyses:
  loads: {kind: load_spectrum, flights: '*.csv', channels: {load: T}}
  curve: {kind: sn_curve, a1: 9.2, a2: -3.33, a3: 0.68, a4: 12.3, unit: ksi, source: Illustrative}
  life:
    {kind: fatigue, spectrum: loads, curve: curve, stress_per_load: 60 MPa/Nm, scatter_factor: 8,
     required_life: 100 h}
  beam:
    kind: limit_state
    variables: {R: {mean: 9, std: 1}, S: {distribution: gumbel, mean: 2, std: 0.6}}
    g: R - S
    samples: 2e7
"""


@pytest.fixture
def cluster(tmp_path):
    local, file = ("--host", "127.0.0.1", "--no-dashboard"), tmp_path / "scheduler.json"
    dask = {"cwd": tmp_path, "script": ("-m", "dask")}
    scheduler = "scheduler", "--port", 0, "--dashboard-address", "127.0.0.1:0"
    worker = "worker", "--no-nanny", "--nthreads", 1, "--dashboard-address", "127.0.0.1:0"
    runs = [
        started(*own, *local, "--scheduler-file", file, **dask)
        for own in (scheduler, worker, worker)
    ]
    for run in runs:
        threading.Thread(target=run.stdout.read, daemon=True).start()
    try:
        with distributed.Client(scheduler_file=file, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield json.loads(file.read_text())["address"], client
    finally:
        for run in runs:
            run.kill()
            run.wait()
            run.stdout.close()


def test_the_results_are_the_same_even_when_a_worker_is_lost(tmp_path, cluster, caplog):
    address, client = cluster
    loads = np.random.default_rng(1).normal(size=(12, 2000))
    files = {
        f"{n}.csv": "Time [s],T [Nm]\n" + "".join(f"{t},{load}\n" for t, load in enumerate(flight))
        for n, flight in enumerate(loads)
    }
    package, lost = write_package(tmp_path / "p", BODY, files), []
    victim, process = next(iter(client.run(os.getpid).items()))

    def kill_part_way():
        deadline = time.monotonic() + 120
        while time.monotonic() < deadline and not lost:
            done = client.run(
                lambda dask_worker: dask_worker.state.executed_count, workers=[victim]
            )
            if done[victim] >= 3:
                os.kill(process, 9)
                lost.append(victim)
            time.sleep(0.02)

    killer = threading.Thread(target=kill_part_way)
    killer.start()
    spread = evidence.check(package, scheduler=address)
    assert lost
    killer.join()
    caplog.clear()  # Dask may warn of the loss
    assert spread == evidence.check(package)
    (package / "3.csv").write_text("Time [s],T [Nm]\n0,1\n1,x\n2,3\n")
    with pytest.raises(evidence.InputError, match=r"^3\.csv:3: "):
        evidence.check(package, scheduler=address)


def test_an_address_that_is_none(tmp_path):
    with pytest.raises(evidence.OutputError, match="no Dask scheduler answers"):
        evidence.check(write_package(tmp_path, ""), scheduler="nonsense://127.0.0.1:1")
