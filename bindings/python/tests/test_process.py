"""The package beside other threads, signals and forks."""

import gc
import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import oracle
import pytest

import leverrier

ENDLESS = """
import random, sys, leverrier
from concurrent.futures import ThreadPoolExecutor
assert "numpy" not in sys.modules
a = [[random.getrandbits(62) for _ in range(600)] for _ in range(600)]
try:
    with ThreadPoolExecutor(2) as pool:
        print(flush=True)
        leverrier.charpoly({arguments})
except KeyboardInterrupt:
    print(leverrier.det([[2, 1], [7, 3]]))
"""


@pytest.mark.parametrize(
    "arguments", ["a", "a, threads=1", "[a, a]", "a, ring='Q[t]'", "a, executor=pool"]
)
def test_ctrl_c_ends_a_long_call_and_the_next_one_works(arguments):
    command = [sys.executable, "-c", ENDLESS.format(arguments=arguments)]

    def as_in_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stdout=subprocess.PIPE, preexec_fn=as_in_a_terminal) as child:
        try:
            child.stdout.readline()
            time.sleep(0.5)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=20)[0] == b"-1\n"
        finally:
            child.kill()


def test_other_threads_run_during_a_call():
    a, ticks = np.array(oracle.matrix(250)), 0
    call = threading.Thread(target=leverrier.charpoly, args=(a,), kwargs={"threads": 1})
    interval = sys.getswitchinterval()
    # From here on a thread keeps the GIL until it lets go of it.
    sys.setswitchinterval(100)
    try:
        call.start()
        while call.is_alive():
            ticks += 1
            time.sleep(1e-4)
    finally:
        sys.setswitchinterval(interval)
    assert ticks > 3


def _in_two_generations(a, wanted, depth):
    for threads in (None, 2):
        assert leverrier.charpoly(a, threads=threads) == wanted
    if depth < 2:
        fork = multiprocessing.get_context("fork")
        child = fork.Process(target=_in_two_generations, args=(a, wanted, depth + 1))
        child.start()
        child.join(60 - 20 * depth)
        child.kill()
        assert child.exitcode == 0


def test_a_call_works_after_a_fork_of_a_process_that_used_threads():
    a = oracle.matrix(80)
    _in_two_generations(a, oracle.charpoly(a), 0)


def test_threads_that_replace_each_others_pool_do_not_strand_a_fork():
    a, done = oracle.matrix(80), threading.Event()
    wanted = oracle.charpoly(a)

    def replace_the_pool(threads):
        while not done.is_set():
            assert leverrier.det([[2, 1], [7, 3]], threads=threads) == -1
        return leverrier.charpoly(a, threads=threads)

    with ThreadPoolExecutor(3) as pool:
        calls = [pool.submit(replace_the_pool, threads) for threads in (2, 3, 4)]
        try:
            for _ in range(3):
                _in_two_generations(a, wanted, 1)
        finally:
            done.set()
        assert [call.result() for call in calls] == 3 * [wanted]


def test_a_call_leaves_the_collector_and_the_input_as_they_were():
    stack = np.ones((2000, 2, 2), int)
    for switch, enabled in ((gc.disable, False), (gc.enable, True)):
        switch()
        assert leverrier.charpoly(stack) == 2000 * [[0, -2, 1]]
        assert gc.isenabled() == enabled
    assert (stack == 1).all()
