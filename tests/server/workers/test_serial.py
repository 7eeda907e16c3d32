import sys

import psutil
import pytest

from tests.server.waiting import eventually, has_ended
from tests.server.workers import sample_jobs as jobs
from vessiot_server.workers import serial
from vessiot_server.workers.jobs import Budget, Failure, Job
from vessiot_server.workers.serial import SerialPool


@pytest.fixture
def pool():
    with SerialPool([jobs.__name__]) as pool:
        yield pool


def failure_of(pool, job):
    with pytest.raises(Failure) as raised:
        pool.run(job)
    return raised.value


def test_a_refusal_and_an_error_leave_the_worker_in_service(pool):
    worker = pool.run(Job(jobs.pid))
    assert str(failure_of(pool, Job(jobs.decline))) == "Nothing to do."
    assert failure_of(pool, Job(jobs.divide_by_zero)).kind == "error"
    assert pool.run(Job(jobs.pid)) == worker


@pytest.mark.parametrize(
    ("job", "kind", "words"),
    [
        (Job(jobs.die), "crash", "ended unexpectedly"),
        (Job(jobs.hoard, budget=Budget(30, 128)), "memory", "128 MB"),
        (Job(jobs.never_yield, budget=Budget(0.5)), "time", "0.5 s"),
    ],
)
def test_a_lost_worker_is_explained_and_replaced(pool, job, kind, words):
    worker = pool.run(Job(jobs.pid))
    failure = failure_of(pool, job)
    assert failure.kind == kind and words in str(failure)
    assert pool.run(Job(jobs.pid)) != worker
    assert has_ended(worker)


def test_a_worker_killed_while_idle_costs_no_request(pool):
    worker = pool.run(Job(jobs.pid))
    psutil.Process(worker).kill()
    assert pool.run(Job(jobs.pid)) != worker


async def test_the_budget_holds_after_a_rest(pool, monkeypatch):
    monkeypatch.setattr(serial, "_VIGIL", 0)
    pool.run(Job(jobs.pid))
    await eventually(lambda: not pool._busy.is_set())
    assert failure_of(pool, Job(jobs.never_yield, budget=Budget(0.2))).kind == "time"


async def test_a_worker_that_has_grown_is_replaced(pool, monkeypatch):
    worker = pool.run(Job(jobs.pid))
    monkeypatch.setattr(serial, "GROWTH", -1000)
    await eventually(lambda: pool.run(Job(jobs.pid)) != worker)
    assert has_ended(worker)


def test_closing_ends_the_worker():
    with SerialPool([]) as pool:
        worker = pool.run(Job(jobs.pid))
    assert has_ended(worker)


def test_a_pool_that_cannot_start_a_worker_says_so(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    with SerialPool([]) as pool:
        assert "could not be started" in str(failure_of(pool, Job(jobs.pid)))
