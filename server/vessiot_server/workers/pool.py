"""The pool: which job runs when, and the replacement of workers.

The pool grows only when jobs are slow: once one has run for a moment, a spare worker is started, so that the next job
finds a warm one. Long jobs never fill the pool, and work done ahead gives way to work that someone is waiting for.
"""

from __future__ import annotations

import asyncio
import itertools
import logging
import pickle
import time
from collections.abc import Sequence
from typing import Any, Self

from vessiot_server.workers.cache import Store
from vessiot_server.workers.jobs import Failure, Job, T, not_started, out_of_memory, out_of_time
from vessiot_server.workers.processes import GROWTH, LONG, LONGEST_START, MOST_STARTS, TICK, NeverStarted
from vessiot_server.workers.tickets import Priority, Ticket
from vessiot_server.workers.worker import Worker

logger = logging.getLogger(__name__)

_LINGER = 3.0
"""Seconds after which a third idle worker is ended, for its memory."""


class Pool:
    """Up to `size` workers, `reserved` of which no long job may take. Use it with `async with`.

    A worker that has grown by `growth` megabytes is replaced after its job.
    """

    def __init__(
        self,
        size: int,
        preload: Sequence[str] = (),
        *,
        reserved: int = 0,
        store: Store | None = None,
        growth: float = GROWTH,
    ) -> None:
        self._size, self._reserved, self._preload, self._store = size, reserved, preload, store
        self._growth = growth
        self._waiting: list[Ticket] = []
        self._running: dict[Worker, Ticket] = {}
        self._idle: list[Worker] = []
        self._starting = self._failed_starts = 0
        self._first_size: dict[Worker, float] = {}
        self._tasks: set[asyncio.Task[None]] = set()
        self._timer: asyncio.TimerHandle | None = None
        self._numbers = itertools.count()
        self._closed = False
        self.is_warm = False
        """Whether the first worker has finished its imports."""

    async def __aenter__(self) -> Self:
        await self.warm_up()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def warm_up(self) -> None:
        """Launch the first worker, without waiting for its imports."""
        self._add_worker()
        await asyncio.sleep(0.002)

    def submit(self, job: Job[Any], priority: Priority = Priority.ASKED) -> Ticket:
        """Queue a job. Its ticket's future gives the pickled value or raises Failure."""
        call = pickle.dumps((job.function, job.arguments), pickle.HIGHEST_PROTOCOL)
        ticket = Ticket(call, job.budget, priority, next(self._numbers))
        self._waiting.append(ticket)
        self.schedule()
        return ticket

    async def run(self, job: Job[T], priority: Priority = Priority.ASKED) -> T:
        """Return the value of a job, or raise Failure. Cancelling the wait stops the job."""
        return pickle.loads(await self.submit(job, priority).future)

    async def close(self) -> None:
        """Withdraw every job and end every worker."""
        self._closed = True
        for ticket in (*self._waiting, *self._running.values()):
            ticket.future.cancel()
        for worker in self._idle:
            self._spawn(worker.close())
        for worker in self._first_size:
            worker.kill()
        while self._tasks:
            await asyncio.wait(self._tasks)

    def schedule(self) -> None:
        """Start what can start. Call it after changing a ticket's priority."""
        if self._closed:
            return
        for worker in [worker for worker in self._idle if not worker.alive]:
            self._idle.remove(worker)
            self._retire(worker)
        self._waiting = sorted((t for t in self._waiting if not t.future.done()), key=lambda t: (t.priority, t.number))
        while self._waiting and self._has_room_for(self._waiting[0]) and self._idle:
            worker, ticket = self._idle.pop(), self._waiting.pop(0)
            self._running[worker], ticket.since, ticket.evicted = ticket, time.monotonic(), False
            self._spawn(self._attend(worker, ticket))
        if self._needs_worker():
            self._add_worker()
        if self._timer is None and (self._running or self._waiting):
            self._timer = asyncio.get_running_loop().call_later(TICK, self._tick)

    def _has_room_for(self, ticket: Ticket) -> bool:
        """Say whether the job may run now. Beside a long, less urgent job, it may borrow a reserved worker."""
        busy = [other for worker, other in self._running.items() if worker.alive]
        if ticket.priority == Priority.AHEAD and any(other.priority == Priority.AHEAD for other in busy):
            return False
        if len(busy) < self._size - (0 if ticket.priority == Priority.QUICK else self._reserved):
            return True
        long = [other for other in busy if time.monotonic() - other.since > LONG]
        if not any(other.priority >= max(Priority.WATCHED, ticket.priority + 1) for other in long):
            return False
        if len(long) >= self._size:
            self._evict()
        return True

    def _evict(self) -> None:
        """Stop the least urgent job, and of those the latest. It goes back to the queue."""
        alive = (worker for worker in self._running if worker.alive)
        worker = max(alive, key=lambda worker: (self._running[worker].priority, self._running[worker].since))
        self._running[worker].evicted = True
        worker.kill()

    def _restore_reserve(self) -> None:
        """Make room again if a job that borrowed a reserved worker has turned out long."""
        busy = (ticket for worker, ticket in self._running.items() if worker.alive and ticket.priority > Priority.QUICK)
        if sum(time.monotonic() - ticket.since > LONG for ticket in busy) > self._size - self._reserved:
            self._evict()

    def _needs_worker(self) -> bool:
        if self._idle or self._starting or len(self._running) >= self._size:
            return False
        if not self._running:
            return bool(self._waiting)
        pressing = [*self._running.values(), *(t for t in self._waiting[:1] if t.priority != Priority.AHEAD)]
        return any(time.monotonic() - ticket.since > LONG for ticket in pressing)

    def _tick(self) -> None:
        self._timer = None
        for worker, ticket in self._running.items():
            elapsed = time.monotonic() - ticket.since
            if elapsed > ticket.budget.seconds:
                worker.kill(out_of_time(ticket.budget))
            elif ticket.future.cancelled() and elapsed > 2 * LONG:
                worker.kill()
            elif worker.megabytes() > ticket.budget.megabytes:
                worker.kill(out_of_memory(ticket.budget))
        self._restore_reserve()
        self.schedule()

    async def _attend(self, worker: Worker, ticket: Ticket) -> None:
        try:
            value = await worker.run(ticket.job, ticket.budget, self._store)
            if not ticket.future.done():
                ticket.future.set_result(value)
        except NeverStarted:
            self._waiting.append(ticket)
        except Failure as failure:
            if failure.kind == "error":
                logger.info("%s", failure.detail)
            if ticket.evicted:
                self._waiting.append(ticket)
            elif not ticket.future.done():
                ticket.future.set_exception(failure)
        del self._running[worker]
        if self._closed or not worker.alive or self._has_grown(worker, ticket):
            self._retire(worker)
        else:
            self._rest(worker, len(self._idle))
        self.schedule()

    def _has_grown(self, worker: Worker, ticket: Ticket) -> bool:
        """Measuring takes as long as a trivial job, so after those it is done only now and then."""
        is_due = time.monotonic() - ticket.since > TICK or ticket.number % 32 == 0
        return is_due and worker.megabytes() > self._first_size[worker] + self._growth

    def _rest(self, worker: Worker, place: int) -> None:
        """Add a worker to the idle ones, of which the last, whose caches are warmest, gets the next job."""
        self._idle.insert(place, worker)
        if len(self._idle) > 2:
            asyncio.get_running_loop().call_later(_LINGER, self._shrink)

    def _shrink(self) -> None:
        while not self._closed and len(self._idle) > 2:
            self._retire(self._idle.pop(0))

    def _retire(self, worker: Worker) -> None:
        del self._first_size[worker]
        self._spawn(worker.close())
        if not (self._closed or self._idle or self._starting or self._failed_starts):
            self._add_worker()

    def _add_worker(self) -> None:
        self._starting += 1
        self._spawn(self._start_worker())

    async def _start_worker(self) -> None:
        worker = None
        try:
            worker = await Worker.start(self._preload)
            self._first_size[worker] = 0.0
            if self._closed:
                raise EOFError
            await asyncio.wait_for(worker.ready(), LONGEST_START)
            if self._closed:
                raise EOFError
            self._first_size[worker], self._failed_starts = worker.megabytes(), 0
            self.is_warm = True
            self._rest(worker, 0)
        except (EOFError, OSError) as error:
            self._failed_starts += 1
            if worker is not None:
                self._retire(worker)
            if self._failed_starts >= MOST_STARTS:
                for ticket in self._waiting:
                    if not ticket.future.done():
                        ticket.future.set_exception(not_started(error))
        self._starting -= 1
        self.schedule()

    def _spawn(self, coroutine: Any) -> None:
        task = asyncio.ensure_future(coroutine)
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
