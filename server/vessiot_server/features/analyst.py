"""Runs sections in workers and remembers their reports, by what a formula says and not by where it stands."""

from __future__ import annotations

import asyncio
import pickle
import time
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from vessiot_grammar.meaning.items import Item, Located
from vessiot_server.features.blocks import Text
from vessiot_server.features.section import Finding, Report, Section
from vessiot_server.features.settings import Settings
from vessiot_server.workers.cache import Store, fingerprint
from vessiot_server.workers.jobs import Failure, Job
from vessiot_server.workers.pool import Pool
from vessiot_server.workers.tickets import Priority, Ticket

_NOWHERE = Located()
_RETRY_AFTER = 3.0
"""Seconds for which the loss of a worker is reported before the job is tried again."""


def without_place(item: Item) -> Item:
    """Return an item stripped of all that an edit elsewhere could change."""
    return replace(item, span=_NOWHERE.span, region=_NOWHERE.region, labels=(), definitions=())


def failure_report(section: Section, failure: Failure) -> Report:
    """Return the report of a section whose job failed. The hover has no titles, so there it names its subject."""
    named = str(failure).replace("Undecided:", f"{section.title} undecided:", 1)
    return Report([Text(str(failure))], [Text(named)], undecided=True)


@dataclass(frozen=True)
class Question:
    """One section of one item, under some settings."""

    section: Section
    item: Item
    settings: Settings
    key: bytes

    @property
    def job(self) -> Job[Report | None]:
        return Job(self.section.compute, (without_place(self.item), self.settings), self.settings.budget)


def questions(item: Item, sections: Iterable[Section], settings: Settings) -> list[Question]:
    """Return the questions that these sections ask of an item."""
    content = fingerprint(without_place(item), replace(settings, check_claims=True, inlay_hints=True, code_lens=False))
    return [Question(section, item, settings, content + section.id.encode()) for section in sections]


@dataclass(frozen=True)
class _Interest:
    priorities: dict[bytes, Priority]
    on_change: Callable[[], object] | None


class Analyst:
    """Keeps the pool working on just those questions that someone still wants."""

    def __init__(self, pool: Pool, store: Store) -> None:
        self._pool, self._store = pool, store
        self._tickets: dict[bytes, Ticket] = {}
        self._interests: dict[Hashable, _Interest] = {}

    def want(
        self,
        who: Hashable,
        asked: Sequence[Question],
        *,
        priority: Priority = Priority.ASKED,
        on_change: Callable[[], object] | None = None,
    ) -> None:
        """Replace what `who` wants by these questions, and call `on_change` as each is answered."""
        unknown = [q for q in asked if q.section.cost != "instant" and self._store.get(q.key) is None]
        quick = priority if priority == Priority.AHEAD else Priority.QUICK
        priorities = {q.key: quick if q.section.cost == "quick" else priority for q in unknown}
        self._interests[who] = _Interest(priorities, on_change)
        if not priorities:
            del self._interests[who]
        for key, ticket in list(self._tickets.items()):
            wanted = [interest.priorities[key] for interest in self._interests.values() if key in interest.priorities]
            if wanted:
                ticket.priority = min(wanted)
            else:
                self._tickets.pop(key).future.cancel()
        for question in sorted(unknown, key=lambda q: priorities[q.key]):
            if question.key not in self._tickets:
                ticket = self._tickets[question.key] = self._pool.submit(question.job, priorities[question.key])
                ticket.future.add_done_callback(partial(self._keep, question.key, question.section))
        self._pool.schedule()

    def demote(self, who: Hashable) -> None:
        """From the next `want` on, let the long jobs that `who` asked for give way to those of others."""
        priorities = self._interests[who].priorities if who in self._interests else {}
        priorities.update({key: Priority.WATCHED for key, old in priorities.items() if old == Priority.ASKED})

    def is_waiting(self, who: Hashable) -> bool:
        """Say whether something that `who` wants is still being computed."""
        return who in self._interests and bool(self._interests[who].priorities)

    def findings(self, asked: Sequence[Question]) -> list[Finding]:
        """Return what is known now. A section with nothing to say is left out."""
        found = []
        for question in asked:
            if question.section.cost == "instant":
                report = question.section.compute(question.item, question.settings)
            elif (known := self._store.get(question.key)) is not None:
                report = pickle.loads(known)
            else:
                found.append(Finding(question.section, None))
                continue
            if report is not None:
                found.append(Finding(question.section, report))
        return found

    async def settle(self, asked: Sequence[Question], seconds: float) -> None:
        """Wait a moment for answers, but not for a job that has already taken longer than that."""
        tickets = [self._tickets[q.key] for q in asked if q.key in self._tickets]
        if tickets:
            left = seconds - (time.monotonic() - max(ticket.since for ticket in tickets) if self._pool.is_warm else 0)
            if left > 0:
                await asyncio.wait([ticket.future for ticket in tickets], timeout=left)

    def _keep(self, key: bytes, section: Section, future: asyncio.Future[bytes]) -> None:
        if future.cancelled():
            return
        if (ticket := self._tickets.get(key)) is not None and ticket.future is future:
            del self._tickets[key]
        try:
            self._store.put(key, future.result())
        except Failure as failure:
            self._store.put(key, pickle.dumps(failure_report(section, failure)))
            if failure.kind == "crash":
                asyncio.get_running_loop().call_later(_RETRY_AFTER, self._store.discard, key)
        for interest in list(self._interests.values()):
            if interest.priorities.pop(key, None) is not None and interest.on_change:
                interest.on_change()
