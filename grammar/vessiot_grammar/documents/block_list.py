"""The paragraphs of a document with their offsets, kept in runs so that an edit copies only the run it falls in."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from operator import attrgetter
from typing import Literal, get_args

from vessiot_grammar.documents.blocks import Block

_RUN = 256

Rarity = Literal["definitions", "directives", "derivations"]
"""What few blocks have, and formulas far from them need."""


class _Run:
    def __init__(self, blocks: list[Block]) -> None:
        self.blocks = blocks
        self.starts = [0, *accumulate(map(attrgetter("length"), blocks))]
        self.count, self.length = len(blocks), self.starts[-1]
        rare = [k for k, block in enumerate(blocks) if block.definitions or block.directives or block.derivations]
        self.having = {kind: [k for k in rare if getattr(blocks[k], kind)] for kind in _RARITIES}


_RARITIES = get_args(Rarity)


def _cut(blocks: list[Block]) -> Iterator[_Run]:
    """Yield at least one run; none is short unless the list is."""
    count = max(len(blocks) // _RUN, 1)
    return (_Run(blocks[k * _RUN : (k + 1) * _RUN if k + 1 < count else None]) for k in range(count))


class BlockList:
    """An immutable list of the blocks that make up a text."""

    def __init__(self, runs: list[_Run]) -> None:
        self._runs = runs
        self._firsts = [0, *accumulate(map(attrgetter("count"), runs))]
        self._origins = [0, *accumulate(map(attrgetter("length"), runs))]

    @classmethod
    def of(cls, blocks: list[Block]) -> BlockList:
        return cls(list(_cut(blocks)))

    def __len__(self) -> int:
        return self._firsts[-1]

    def __iter__(self) -> Iterator[Block]:
        return (block for run in self._runs for block in run.blocks)

    def _run_of(self, number: int) -> int:
        return bisect_right(self._firsts, number, 1, len(self._runs)) - 1

    def located(self, number: int) -> tuple[Block, int]:
        """Return a block and the offset at which it starts."""
        k = bisect_right(self._firsts, number) - 1
        run, index = self._runs[k], number - self._firsts[k]
        return run.blocks[index], self._origins[k] + run.starts[index]

    def number_at(self, offset: int) -> int:
        """Return the number of the block that holds an offset, or of the nearest. There must be one."""
        k = bisect_right(self._origins, offset, 1, len(self._runs)) - 1
        run = self._runs[k]
        return self._firsts[k] + bisect_right(run.starts, offset - self._origins[k], 1, run.count) - 1

    def over(self, start: int, end: int) -> Iterator[tuple[int, Block, int]]:
        """Yield the number, the block and the offset of those from the one at `start` to the one at `end`."""
        for number in range(self.number_at(start), self.number_at(end) + 1) if self._firsts[-1] else ():
            yield number, *self.located(number)

    def having(self, kind: Rarity) -> Iterator[tuple[int, Block, int]]:
        """Yield the same for the blocks that have something rare."""
        for run, first, origin in zip(self._runs, self._firsts, self._origins, strict=False):
            for index in run.having[kind]:
                yield first + index, run.blocks[index], origin + run.starts[index]

    def having_up_to(self, kind: Rarity, number: int) -> Iterator[tuple[int, Block]]:
        """Yield the number and the block of those that have something rare, from block `number` backwards."""
        for k in range(self._run_of(number), -1, -1):
            run, first = self._runs[k], self._firsts[k]
            yield from ((first + i, run.blocks[i]) for i in reversed(run.having[kind]) if first + i <= number)

    def spliced(self, first: int, last: int, new: list[Block]) -> BlockList:
        """Return the list with `new` in place of the blocks from `first` up to `last`."""
        i, j = self._run_of(first), self._run_of(last)
        before, after = self._runs[i].blocks[: first - self._firsts[i]], self._runs[j].blocks[last - self._firsts[j] :]
        runs = [*self._runs[:i], *_cut([*before, *new, *after]), *self._runs[j + 1 :]]
        return BlockList([run for run in runs if run.count] or runs[:1])
