import asyncio
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from tests.server.waiting import eventually, has_ended
from tests.server.workers import sample_jobs as jobs
from vessiot_server.workers.blocking import run_jobs
from vessiot_server.workers.cache import Store
from vessiot_server.workers.jobs import Budget, Failure, Job
from vessiot_server.workers.pool import Pool
from vessiot_server.workers.tickets import Priority


@pytest.fixture
async def pool():
    async with Pool(2, [jobs.__name__], store=Store()) as pool:
        yield pool


async def failure_of(pool, job):
    with pytest.raises(Failure) as raised:
        await pool.run(job)
    return raised.value


async def test_quick_jobs_share_one_warm_worker(pool):
    assert len({await pool.run(Job(jobs.pid)) for _ in range(5)}) == 1


async def test_a_job_has_no_input_and_its_output_is_not_taken_for_a_message(pool):
    assert await pool.run(Job(jobs.noisy)) == ""


async def test_a_refusal_and_an_error_leave_the_worker_in_service(pool):
    worker = await pool.run(Job(jobs.pid))
    declined = await failure_of(pool, Job(jobs.decline))
    assert (declined.kind, str(declined)) == ("declined", "Nothing to do.")
    error = await failure_of(pool, Job(jobs.divide_by_zero))
    assert error.kind == "error" and "ZeroDivisionError" in str(error) and "Traceback" not in str(error)
    assert await pool.run(Job(jobs.pid)) == worker


@pytest.mark.parametrize(
    ("job", "kind", "words"),
    [
        (Job(jobs.die), "crash", "ended unexpectedly"),
        (Job(jobs.hoard, budget=Budget(30, 128)), "memory", "128 MB"),
        (Job(jobs.never_yield, budget=Budget(0.2)), "time", "0.2 s"),
    ],
)
async def test_a_lost_worker_is_explained_and_replaced(pool, job, kind, words):
    worker = await pool.run(Job(jobs.pid))
    failure = await failure_of(pool, job)
    assert failure.kind == kind and words in str(failure)
    assert await pool.run(Job(jobs.pid)) != worker
    await eventually(lambda: has_ended(worker))


async def test_a_worker_killed_while_idle_costs_no_request(pool):
    worker = await pool.run(Job(jobs.pid))
    psutil.Process(worker).kill()
    assert await pool.run(Job(jobs.pid)) != worker


async def test_a_partial_result_comes_back_before_the_kill(pool):
    assert await pool.run(Job(jobs.count_until_the_deadline, budget=Budget(1.5))) == "partial"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no interval timer")
async def test_code_without_checkpoints_is_interrupted_and_its_worker_retired(pool):
    worker = await pool.run(Job(jobs.pid))
    assert await pool.run(Job(jobs.sleep_without_checkpoint, budget=Budget(2))) == "partial"
    await eventually(lambda: has_ended(worker))


async def test_cancelling_ends_the_computation(pool, tmp_path):
    mark = tmp_path / "pid"
    task = asyncio.ensure_future(pool.run(Job(jobs.never_yield, (mark,), Budget(600))))
    await eventually(lambda: mark.exists() and mark.read_text())
    task.cancel()
    await eventually(lambda: has_ended(int(mark.read_text())))


async def test_long_jobs_leave_a_worker_for_quick_ones(tmp_path):
    async with Pool(2, reserved=1) as pool:
        long = [pool.submit(Job(jobs.wait_for, (tmp_path / "go",), Budget(600))) for _ in range(3)]
        await asyncio.sleep(0.4)
        await asyncio.wait_for(pool.run(Job(jobs.pid), Priority.QUICK), 60)
        assert not any(ticket.future.done() for ticket in long)


async def test_background_work_is_stopped_for_a_long_job_but_not_for_a_short_one(tmp_path):
    async with Pool(2, [jobs.__name__], reserved=1) as pool:
        mark = tmp_path / "pid"
        pool.submit(Job(jobs.never_yield, (mark,), Budget(600)), Priority.WATCHED)
        background = int(await eventually(lambda: mark.exists() and mark.read_text()))
        assert await asyncio.wait_for(pool.run(Job(jobs.pid)), 60) != background
        assert not has_ended(background)
        pool.submit(Job(jobs.wait_for, (tmp_path / "go",), Budget(600)))
        await eventually(lambda: has_ended(background))
        await asyncio.wait_for(pool.run(Job(jobs.pid), Priority.QUICK), 60)


async def test_work_done_ahead_gives_way_and_is_taken_up_again(tmp_path):
    async with Pool(1) as pool:
        await pool.run(Job(jobs.pid))
        ahead = asyncio.ensure_future(pool.run(Job(jobs.wait_for, (tmp_path / "go",), Budget(600)), Priority.AHEAD))
        await asyncio.sleep(0.05)
        await asyncio.wait_for(pool.run(Job(jobs.pid)), 60)
        (tmp_path / "go").touch()
        assert await ahead == "released"


async def test_a_cached_result_outlives_its_worker_but_not_a_larger_budget(pool):
    first = await pool.run(Job(jobs.shared_stamp, ("a",)))
    await failure_of(pool, Job(jobs.die))
    assert await pool.run(Job(jobs.shared_stamp, ("a",))) == first
    assert (await pool.run(Job(jobs.shared_stamp, ("b",))))[0] == "b"
    assert await pool.run(Job(jobs.shared_stamp, ("a",), Budget(20))) != first


async def test_a_result_found_in_a_hurry_is_not_kept(pool):
    assert await pool.run(Job(jobs.hurried_stamp, ("a",))) != await pool.run(Job(jobs.shared_stamp, ("a",)))


async def test_a_pool_that_cannot_start_a_worker_says_so(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    async with Pool(1) as pool:
        assert "could not be started" in str(await failure_of(pool, Job(jobs.pid)))


def test_many_jobs_come_back_in_order_with_their_failures():
    ticks = []
    outcomes = run_jobs([Job(abs, (-1,)), Job(jobs.decline), Job(abs, (-3,))], on_done=lambda: ticks.append(1))
    assert [str(outcome) for outcome in outcomes] == ["1", "Nothing to do.", "3"]
    assert len(ticks) == 3


async def test_a_busy_worker_does_not_outlive_a_killed_parent(tmp_path):
    mark = tmp_path / "pid"
    program = (
        "import sys; from tests.server.workers.sample_jobs import never_yield;"
        "from vessiot_server.workers.blocking import run_job; from vessiot_server.workers.jobs import Job;"
        "sys.path[0] = sys.argv[2]; run_job(Job(never_yield, (sys.argv[1],)))"
    )
    root = Path(__file__).parents[3]
    with subprocess.Popen([sys.executable, "-c", program, mark, root], cwd=root) as parent:
        try:
            await eventually(lambda: mark.exists() and mark.read_text())
        finally:
            parent.kill()
    await eventually(lambda: has_ended(int(mark.read_text())))
