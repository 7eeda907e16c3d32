"""Reading whole documents in a worker of its own, a part at a time.

The server reads only the formulas near the cursor. Symbols and claims need all of a book, which takes seconds, so
one worker keeps its own reading of each document, and is sent what has changed.
"""

from __future__ import annotations

import asyncio
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from vessiot_grammar import Document, ReadError
from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.notation import Language
from vessiot_grammar.source import Span
from vessiot_server.workers.jobs import Budget, Declined, Job
from vessiot_server.workers.pool import Pool

T = TypeVar("T")

_PART = 12_000
_SECONDS = 60.0
_MOST_DOCUMENTS = 16


@dataclass(frozen=True)
class Version:
    """One version of a document. Those of one `lineage` may share their reading; `stamp` tells them apart."""

    name: str
    lineage: int
    stamp: int
    language: Language
    path: Path | None = None
    root: Path | None = None


@dataclass(frozen=True)
class _Change:
    """`text` in place of a span of the version with the stamp `base`, or of the empty text."""

    base: int | None
    span: Span
    text: str


def parts(length: int) -> list[Span]:
    """Cut a text into stretches that each take a moment to read.

    >>> parts(20_000)
    [Span(start=0, end=12000), Span(start=12000, end=20000)]
    """
    whole, rest = divmod(length, _PART)
    return [*_whole_parts(whole), *([Span(length - rest, length)] if rest else [])]


@lru_cache(_MOST_DOCUMENTS)
def _whole_parts(count: int) -> tuple[Span, ...]:
    """These are asked for at every keystroke, and seldom change."""
    return tuple(Span(k * _PART, (k + 1) * _PART) for k in range(count))


class FarReader:
    """The server's side. `pool` has one worker."""

    def __init__(self, pool: Pool) -> None:
        self._pool = pool
        self._sent: dict[str, tuple[int, Rope]] = {}

    async def read(
        self,
        version: Version,
        text: Rope,
        function: Callable[[Document, int, int], list[T]],
        part: Span,
        megabytes: int,
    ) -> list[T]:
        """Return `function(document, start, end)`, or raise Failure."""
        budget, sent, found = Budget(_SECONDS, megabytes), self._sent.get(version.name), None
        self._sent[version.name] = version.stamp, text
        if sent is not None:
            stamp, old = sent
            prefix, suffix = old.common_ends(text)
            change = _Change(stamp, Span(prefix, len(old) - suffix), text[prefix : len(text) - suffix])
            found = await asyncio.shield(self._start(Job(_read, (version, change, function, part), budget)))
        if found is None:
            whole = _Change(None, Span(0, 0), str(text))
            found = await asyncio.shield(self._start(Job(_read, (version, whole, function, part), budget)))
        return found

    def forget(self, name: str) -> None:
        """Free what is kept of a document that was closed."""
        if self._sent.pop(name, None) is not None:
            self._start(Job(_forget, (name,), Budget(_SECONDS)))

    def _start(self, job: Job[Any]) -> asyncio.Future[Any]:
        """A job runs to its end even if nobody waits for it any longer: a new worker would start from nothing."""
        running = asyncio.ensure_future(self._pool.run(job))
        running.add_done_callback(lambda task: task.cancelled() or task.exception())
        return running


_readings: OrderedDict[str, tuple[Version, Rope, Document]] = OrderedDict()


def _read(
    version: Version, change: _Change, function: Callable[[Document, int, int], list[T]], part: Span
) -> list[T] | None:
    """Return None if the change is to a version that this worker lacks."""
    known, text, document = _readings.get(version.name, (None, Rope.of(""), None))
    if document is None or known != version:
        if change.base is None:
            text = Rope.of(change.text)
        elif known is not None and known.stamp == change.base:
            text = text.replaced(change.span, change.text)
        else:
            return None
        try:
            if document and known and known.lineage == version.lineage:
                document = document.edited(text)
            else:
                document = Document(text, version.language, version.path, version.root)
        except ReadError as error:
            raise Declined(str(error)) from None
        _readings[version.name] = version, text, document
    _readings.move_to_end(version.name)
    if len(_readings) > _MOST_DOCUMENTS:
        _readings.popitem(last=False)
    return function(document, part.start, part.end)


def _forget(name: str) -> None:
    _readings.pop(name, None)
