"""Jobs spread over threads, processes and a Dask cluster on the loopback address."""

import logging
import multiprocessing
import os
import signal
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import oracle
import pytest
from distributed import Client, LocalCluster

import leverrier
from leverrier._spread import Work


def processes(kind=ProcessPoolExecutor):
    return kind(2, multiprocessing.get_context("spawn"))


@pytest.fixture(scope="module")
def client():
    local = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # The scheduler serves its health checks even so, by default on a fixed port.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.CRITICAL,
    )
    with local, Client(local) as client:
        yield client


@pytest.fixture(scope="module", params=["threads", "processes", "dask"])
def executor(request):
    if request.param == "dask":
        yield request.getfixturevalue("client")
    else:
        with ThreadPoolExecutor(3) if request.param == "threads" else processes() as pool:
            yield pool


@pytest.mark.parametrize("job", oracle.JOBS)
def test_primes_and_stacks_spread_to_the_same_results(executor, job):
    run, wanted = getattr(leverrier, job), oracle.JOBS[job]
    for a in (oracle.matrix(6, 300), oracle.matrix(5, 3)):
        assert run(a, executor=executor) == wanted(a)
    assert run([], executor=executor) == run([])
    stack = [oracle.matrix(3, 20, seed) for seed in range(21)]
    assert run(np.array(stack), executor=executor) == [wanted(a) for a in stack]
    stack[20][0][1] = Fraction(1, 3)
    assert run(stack, executor=executor) == [wanted(a) for a in stack]


def test_errors_come_back_from_the_workers(executor):
    with pytest.raises(ZeroDivisionError, match=r"a\[17\]"):
        leverrier.inverse([[[k - 17]] for k in range(30)], executor=executor)
    with pytest.raises(ZeroDivisionError):
        leverrier.inverse([[1, 2], [2, 4]], executor=executor)
    with pytest.raises(ValueError, match="only over the integers"):
        leverrier.det([[1]], ring="Z/7", executor=executor)


class Counting(ProcessPoolExecutor):
    tasks = matrices = 0

    def submit(self, task, *arguments):
        self.tasks += 1
        self.matrices += any(isinstance(x, Work) for x in arguments)
        return super().submit(task, *arguments)


def test_a_process_gets_the_matrix_with_its_first_task_only():
    a = oracle.matrix(60, 200)
    with processes(Counting) as pool:
        # Both must have started, or one would take both first tasks.
        while len(set(pool.map(_slow_pid, range(2)))) < 2:
            pass
        pool.tasks = 0
        assert leverrier.charpoly(a, executor=pool) == leverrier.charpoly(a)
        assert pool.tasks >= 8
        assert pool.matrices == 2


def _slow_pid(_):
    time.sleep(0.05)
    return os.getpid()


def test_a_new_process_is_sent_the_matrix_that_it_lacks():
    a = oracle.matrix(4, 100)
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        assert leverrier.det(a, executor=pool) == oracle.det(a)


def _watch(folder, die_at):
    """Makes this worker record each arrival of a matrix and each shard, and perhaps be killed."""
    new, shard, done = Work.__init__, Work.shard, []

    def record(event):
        with (folder / "events").open("a") as events:
            events.write(f"{event} {os.getpid()}\n")

    def watched_new(self, *arguments):
        record("matrix")
        new(self, *arguments)

    def watched_shard(self, primes):
        done.append(primes)
        if len(done) == die_at:
            record("killed")
            os.kill(os.getpid(), signal.SIGKILL)
        record("shard")
        time.sleep(0.1)
        return shard(self, primes)

    Work.__init__, Work.shard = watched_new, watched_shard


def test_a_cluster_survives_a_killed_worker_and_each_gets_the_matrix_once(client, tmp_path):
    a = oracle.matrix(40, 300)
    for address, die_at in zip(client.nthreads(), (2, None), strict=True):
        client.run(_watch, tmp_path, die_at, workers=[address])
    assert leverrier.charpoly(a, executor=client) == oracle.charpoly(a)
    events = (tmp_path / "events").read_text().splitlines()
    kinds = [event.split()[0] for event in events]
    arrivals = [event for event in events if event.startswith("matrix")]
    assert "shard" in kinds[: kinds.index("killed")]
    assert "shard" in kinds[kinds.index("killed") :]
    assert len(arrivals) == len(set(arrivals)) == 2
