"""A document as a list of scanned paragraphs, which an edit changes only where it falls."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from vessiot_grammar.documents.block_list import BlockList
from vessiot_grammar.documents.blocks import Block, State
from vessiot_grammar.documents.rescanning import rescanned, scanned
from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.notation import Language
from vessiot_grammar.source import Region, Span


class Place(NamedTuple):
    """The number of a block, and of a region in it."""

    block: int
    region: int


class Outline:
    """The blocks of `text`. Given the outline of an earlier version, it takes over those that did not change.

    `intact` counts characters at the start and at the end that are known to be those of the earlier version.
    """

    def __init__(
        self,
        text: Rope,
        language: Language,
        earlier: Outline | None = None,
        entry: State | None = None,
        intact: tuple[int, int] = (0, 0),
    ) -> None:
        self.text = text
        self.language = language
        self.entry = entry or State()
        self.blocks: BlockList
        if language == "plain":
            whole = Span(0, len(text))
            self.blocks = BlockList.of([Block(self.entry, self.entry, len(text), [Region(whole, whole, display=True)])])
        elif earlier and earlier.blocks and earlier.entry == self.entry:
            self.blocks = rescanned(text, language, earlier.text, earlier.blocks, intact)
        else:
            self.blocks = scanned(text, language, self.entry)

    def region(self, place: Place) -> Region:
        block, origin = self.blocks.located(place.block)
        return block.regions[place.region].shifted(origin)

    def start_of(self, place: Place) -> int:
        block, origin = self.blocks.located(place.block)
        return origin + block.regions[place.region].span.start

    def places(self, start: int, end: int) -> Iterator[Place]:
        """Yield the regions that overlap or touch the stretch from `start` to `end`."""
        for number, block, origin in self.blocks.over(start - 1, end):
            regions = block.regions
            for index in range(bisect_left(regions, start - origin, key=lambda r: r.span.end), len(regions)):
                if regions[index].span.start > end - origin:
                    break
                yield Place(number, index)

    def neighbours(self, place: Place, step: int, reach: int) -> Iterator[Place]:
        """Yield the regions within `reach` characters after `place` (before, if `step` is -1), nearest first."""
        number, index = place
        block, origin = self.blocks.located(number)
        span = block.regions[index].span
        nearest, furthest = origin + span.start - reach, origin + span.end + reach
        while origin <= furthest and origin + block.length >= nearest:
            while 0 <= (index := index + step) < len(block.regions):
                other = block.regions[index].span
                if origin + other.start > furthest or origin + other.end < nearest:
                    return
                yield Place(number, index)
            if not 0 <= (number := number + step) < len(self.blocks):
                return
            block, origin = self.blocks.located(number)
            index = -1 if step > 0 else len(block.regions)

    def boundaries(self, start: int, end: int) -> list[tuple[int, str]]:
        """Return the offset and kind of each boundary from `start` up to `end`."""
        found = []
        for _, block, origin in self.blocks.over(start, end):
            marks = block.boundaries
            first, last = bisect_left(marks, (start - origin, "")), bisect_left(marks, (end - origin, ""))
            found += [(origin + offset, kind) for offset, kind in marks[first:last]]
        return found

    def visible(self, start: int, end: int) -> str:
        """Return `text[start:end]` with blanks in place of comments, verbatim, code and macro definitions."""
        pieces, position = [], start
        for _, block, origin in self.blocks.over(start, end):
            hidden = block.hidden
            for index in range(bisect_right(hidden, start - origin, key=lambda span: span.end), len(hidden)):
                first, last = max(origin + hidden[index].start, position), min(origin + hidden[index].end, end)
                if first >= end:
                    break
                pieces += [self.text[position:first], " " * (last - first)]
                position = max(first, last)
        return "".join([*pieces, self.text[position:end]])

    def derivations_before(self, place: Place) -> Iterator[Place]:
        """Yield the earlier regions that may define a symbol for a derivation, nearest first."""
        for number, block in self.blocks.having_up_to("derivations", place.block):
            indices = block.derivations
            count = bisect_left(indices, place.region) if number == place.block else len(indices)
            yield from (Place(number, indices[k]) for k in reversed(range(count)))
