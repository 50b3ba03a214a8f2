"""A seed gives one answer, on any number of processes and on a cluster that the test starts."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import psutil
import pytest

from sessf_widgets import InputError, mse
from sessf_widgets.cli import main
from sessf_widgets.methods.common.progress import watching
from sessf_widgets.simulation import cluster, workers
from sessf_widgets.stocks.files import BUNDLED
from tests.examples import PUBLISHED, TONNES
from tests.servers import wait_until

RUN = {
    "species": "flathead-2013",
    "start_depletion": 0.25,
    "strategy": "tier4, sra",
    "simulations": 6000,
    "years": 8,
}


def noting_processes(folder, first_call=lambda: None):
    """A rule that leaves a file named for each process that runs it."""
    seen = set()

    def rule(data):
        if os.getpid() not in seen:
            seen.add(os.getpid())
            (folder / str(os.getpid())).touch()
            first_call()
        return data.tac * data.cpue[-1] / data.cpue[-2]

    return {"own": rule}


def test_two_jobs_give_the_answer_of_one_and_leave_no_process(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "MIN_SECONDS_TO_SHARE", 0)

    def wait_for_the_other(progress):
        if progress.so_far and len(list(tmp_path.iterdir())) < 2:
            time.sleep(progress.done / 2000)

    with watching(wait_for_the_other):
        shared = mse(**RUN | {"simulations": 12_000}, jobs=2, rules=noting_processes(tmp_path))
    (other,) = {int(file.name) for file in tmp_path.iterdir()} - {os.getpid()}
    assert not psutil.pid_exists(other)
    alone = mse(**RUN | {"simulations": 12_000}, jobs=1, rules=noting_processes(tmp_path))
    assert shared.to_dict() == alone.to_dict()


def test_a_small_run_starts_no_process(monkeypatch):
    monkeypatch.setattr(workers, "_WorkerProcesses", None)
    assert mse(**RUN | {"simulations": 1000}, jobs=2).simulations == 1000


@contextmanager
def dask(*arguments, cwd):
    command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
    command += ["--dashboard-address", "127.0.0.1:0"]
    process = subprocess.Popen(command, cwd=cwd, stderr=subprocess.DEVNULL)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    with dask("scheduler", "--port", "0", "--scheduler-file", "address", cwd=folder):
        wait_until(lambda: (folder / "address").exists() and (folder / "address").read_text().endswith("}"))
        address = json.loads((folder / "address").read_text())["address"]
        worker = ("worker", address, "--nthreads", "1", "--no-nanny")
        with dask(*worker, cwd=folder) as first, dask(*worker, cwd=folder) as second:
            from distributed import Client

            with Client(address) as client:
                client.wait_for_workers(2, 60)
            yield address, first, second


def test_a_cluster_tunes_and_stresses_fitted_strategies_to_the_same_answer(scheduler):
    study = {"strategy": "tier4, state-space", "tune": "discount", "robustness": True}
    study |= {"simulations": 4, "years": 3}
    remote = mse("mirror-dory-west", **study, scheduler=scheduler[0])
    assert remote.robustness and remote.to_dict() == mse("mirror-dory-west", **study).to_dict()


def test_a_cluster_that_loses_a_worker_midway_gives_the_same_answer(scheduler, tmp_path):
    address, doomed, survivor = scheduler
    pid, killed_at = doomed.pid, []

    def kill(progress):
        if not killed_at and (tmp_path / str(pid)).exists():
            doomed.kill()
            killed_at.append(progress.done)

    # The doomed worker stalls inside a block, and the other waits until it has.
    def stall():
        for _ in range(600):
            if os.getpid() != pid and (tmp_path / str(pid)).exists():
                return
            time.sleep(0.1)

    with watching(kill):
        remote = mse(**RUN, scheduler=address, rules=noting_processes(tmp_path, stall))
    assert {int(file.name) for file in tmp_path.iterdir()} == {pid, survivor.pid}
    assert killed_at[0] < RUN["simulations"]
    assert remote.to_dict() == mse(**RUN, jobs=1, rules=noting_processes(tmp_path)).to_dict()


def test_a_batch_sends_its_stocks_and_needs_no_shared_disk(scheduler, tmp_path, monkeypatch):
    from sessf_widgets.publish import batch

    stocks = tmp_path / "stocks"
    (stocks / "tables").mkdir(parents=True)
    shutil.copy(BUNDLED / "mirror-dory-west.csv", stocks / "tables")
    text = (BUNDLED / "mirror-dory-west.toml").read_text().replace('series = "', 'series = "tables/')
    (stocks / "dory.toml").write_text(text)

    def hiding_the_folder(address, work, items):
        if work is batch.attempt:
            shutil.rmtree(stocks)
            items = [task for task in items if task.method == "tier4"]
        return cluster.on_cluster(address, work, items)

    monkeypatch.setattr(batch, "on_cluster", hiding_the_folder)
    assert (
        main(["run", "--stocks", str(stocks), "--out", str(tmp_path / "out"), "--scheduler", scheduler[0]])
        == 0
    )
    notebook = json.loads((tmp_path / "out" / "dory" / "tier4.ipynb").read_text(encoding="utf-8"))
    record = notebook["cells"][-1]["outputs"][-1]["data"][batch.RECORD]
    assert record["rbc"] == pytest.approx(PUBLISHED["mirror-dory-west"].rbc, abs=TONNES)


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "TIMEOUT", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            mse(**RUN, scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")
