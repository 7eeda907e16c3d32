"""Jobs one after another, without an event loop, whose turns would show in the time of an easy equation.

The caller blocks on the worker's pipe. A thread enforces the budgets, and starts a spare worker during a long job in
case that one has to be killed. Nothing is cached.
"""

from __future__ import annotations

import contextlib
import pickle
import subprocess
import threading
import time
from collections.abc import Sequence
from typing import Self

from vessiot_server.workers import frames, processes
from vessiot_server.workers.jobs import Budget, Failure, Job, T, crashed, not_started, out_of_memory, out_of_time
from vessiot_server.workers.processes import GROWTH, LONG, LONGEST_START, MOST_STARTS, TICK, NeverStarted

_VIGIL = 1.0
"""Seconds without a job after which the thread sleeps until the next."""


class _Worker:
    def __init__(self, preload: Sequence[str]) -> None:
        arguments, options = processes.invocation(preload)
        self._process = subprocess.Popen(arguments, **options)
        assert self._process.stdin is not None and self._process.stdout is not None
        self._input, self._output = self._process.stdin, self._process.stdout
        self._first_size: float | None = None
        self._stopped_for: Failure | None = None
        self._awaited: tuple[float, Budget | None] | None = None
        """Since when the caller waits: for a job with this budget, or for the imports."""
        self.spent = self.has_grown = False

    def run(self, job: bytes, budget: Budget) -> bytes:
        started = False
        try:
            if self._first_size is None:
                self._awaited = time.monotonic(), None
                frames.read(self._output)
                self._first_size = processes.megabytes(self._process.pid)
            self._awaited = time.monotonic(), budget
            self._input.write(frames.encode(job, budget, False))
            self._input.flush()
            started = frames.read(self._output) == ("started",)
            outcome, *report, spent = frames.read(self._output)
        except (EOFError, OSError):
            self.spent = True
            raise self._stopped_for or (crashed() if started else NeverStarted()) from None
        finally:
            self._awaited = None
        self.spent |= spent
        if outcome == "failed":
            raise Failure(*report)
        return report[0]

    def inspect(self) -> float:
        """End the process if it is past a limit. Return for how long its job, if any, has run."""
        awaited, size = self._awaited, processes.megabytes(self._process.pid)
        self.has_grown = self._first_size is not None and size > self._first_size + GROWTH
        if awaited is None or awaited is not self._awaited:
            return 0
        elapsed, budget = time.monotonic() - awaited[0], awaited[1]
        if budget is None:
            if elapsed > LONGEST_START:
                self._stop(None)
            return 0
        if elapsed > budget.seconds or size > budget.megabytes:
            self._stop(out_of_time(budget) if elapsed > budget.seconds else out_of_memory(budget))
        return elapsed

    def _stop(self, reason: Failure | None) -> None:
        self.spent, self._stopped_for = True, self._stopped_for or reason
        self._process.kill()

    def close(self) -> None:
        self._process.kill()
        with contextlib.suppress(OSError), self._process:
            pass  # Leaving it closes the pipes and waits.


class SerialPool:
    """Runs one job at a time in a worker that imports `preload`. Use it with `with`."""

    def __init__(self, preload: Sequence[str]) -> None:
        self._preload = preload
        self._workers: list[_Worker] = []
        """The one in use, and perhaps a spare."""
        self._lock, self._busy, self._closed = threading.Lock(), threading.Event(), threading.Event()
        self._is_running, self._last_job = False, 0.0
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self) -> Self:
        with contextlib.suppress(OSError):  # The first job reports it.
            self._workers.append(_Worker(self._preload))
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._closed.set()
        self._busy.set()
        self._thread.join()
        for worker in self._workers:
            worker.close()

    def run(self, job: Job[T]) -> T:
        """Return the value of a job, or raise Failure."""
        call, error = pickle.dumps((job.function, job.arguments), pickle.HIGHEST_PROTOCOL), None
        for _ in range(MOST_STARTS + 1):
            try:
                return pickle.loads(self._worker().run(call, job.budget))
            except (NeverStarted, OSError) as failure:
                error = failure
            finally:
                self._last_job, self._is_running = time.monotonic(), False
        raise not_started(error)

    def _worker(self) -> _Worker:
        """Return a worker that can take a job, and have the thread watch it."""
        with self._lock:
            workers = self._workers
            if workers and (workers[0].spent or (workers[0].has_grown and len(workers) > 1)):
                workers.pop(0).close()
            if not workers:
                workers.append(_Worker(self._preload))
            self._is_running = True
            if not self._busy.is_set():
                self._busy.set()
            return workers[0]

    def _watch(self) -> None:
        while self._busy.wait() and not self._closed.wait(TICK):
            with self._lock:
                for worker in self._workers[:1]:
                    if (worker.inspect() > LONG or worker.has_grown or worker.spent) and len(self._workers) == 1:
                        with contextlib.suppress(OSError):
                            self._workers.append(_Worker(self._preload))
                if not self._is_running and time.monotonic() - self._last_job > _VIGIL:
                    self._busy.clear()
                    if self._closed.is_set():
                        return
