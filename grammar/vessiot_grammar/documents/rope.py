"""A text kept in pieces, so that an edit copies only the piece in which it falls."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from vessiot_grammar.source import Span

_PIECE = 8_192
_LEAD = 64
"""How many characters a pattern may look behind."""
_BREAK = re.compile(r"\r\n|\r|\n")


class _Piece:
    """A part of a text. A CR and the LF after it are in the same piece."""

    def __init__(self, text: str) -> None:
        self.text = text

    @cached_property
    def breaks(self) -> array[int]:
        """The offset after each line break."""
        return array("i", (found.end() for found in _BREAK.finditer(self.text)))


def _cut(text: str) -> Iterator[_Piece]:
    """Yield at least one piece; none is short unless the text is."""
    start = 0
    while len(text) - start > 2 * _PIECE:
        end = start + _PIECE + text.startswith("\r\n", start + _PIECE - 1)
        yield _Piece(text[start:end])
        start = end
    yield _Piece(text[start:])


class Excerpt(NamedTuple):
    """A part of a text, which begins at the offset `origin`."""

    text: str
    origin: int


class Rope:
    """An immutable text. Slices of it are strings, and cost what they are long.

    >>> rope = Rope.of("ab\\ncd").replaced(Span(1, 2), "\\r")
    >>> rope[1:4], rope.line_at(3), rope.line_start(1)
    ('\\r\\nc', 1, 3)
    """

    def __init__(self, pieces: list[_Piece], lengths: list[int], line_counts: list[int] | None = None) -> None:
        self._pieces, self._lengths, self._line_counts = pieces, lengths, line_counts
        self._starts = [0, *accumulate(lengths)]

    @classmethod
    def of(cls, text: str) -> Rope:
        pieces = list(_cut(text))
        return cls(pieces, [len(piece.text) for piece in pieces])

    def __len__(self) -> int:
        return self._starts[-1]

    def __str__(self) -> str:
        return "".join(piece.text for piece in self._pieces)

    def __getitem__(self, where: slice) -> str:
        start, end, _ = where.indices(self._starts[-1])
        number = self._piece_at(start)
        text = self._pieces[number].text[start - self._starts[number] : max(start, end) - self._starts[number]]
        if end <= self._starts[number + 1]:
            return text
        later = range(number + 1, self._piece_at(end) + 1)
        return "".join([text, *(self._pieces[k].text[: end - self._starts[k]] for k in later)])

    def _piece_at(self, offset: int) -> int:
        return bisect_right(self._starts, offset, 1, len(self._pieces)) - 1

    def replaced(self, span: Span, new: str) -> Rope:
        """Return the text with `new` in place of a span."""
        # The characters beside the span are cut anew too, as they may become the two halves of a line break.
        first, last = self._piece_at(span.start - 1), self._piece_at(span.end) + 1
        pieces = list(_cut(self[self._starts[first] : span.start] + new + self[span.end : self._starts[last]]))
        counts = self._line_counts
        return Rope(
            [*self._pieces[:first], *pieces, *self._pieces[last:]],
            [*self._lengths[:first], *(len(piece.text) for piece in pieces), *self._lengths[last:]],
            counts and [*counts[:first], *(len(piece.breaks) for piece in pieces), *counts[last:]],
        )

    def common_ends(self, other: Rope, intact: tuple[int, int] = (0, 0)) -> tuple[int, int]:
        """Return the lengths of the longest common prefix and, in what remains, of the longest common suffix.

        Shared pieces are not compared, nor are the numbers of characters at each end that are known to be `intact`.
        """
        ours, theirs, shorter = len(self), len(other), min(len(self), len(other))
        prefix = min(max(intact[0], self._starts[_shared(self._pieces, other._pieces)]), shorter)
        for step in (1 << 15, 1 << 11, 1 << 7, 1 << 3, 1):
            while prefix + step <= shorter and self[prefix : prefix + step] == other[prefix : prefix + step]:
                prefix += step
        shared = ours - self._starts[-1 - _shared(self._pieces[::-1], other._pieces[::-1])]
        suffix = min(max(intact[1], shared), shorter - prefix)
        for step in (1 << 15, 1 << 11, 1 << 7, 1 << 3, 1):
            while (
                prefix + (far := suffix + step) <= shorter
                and self[ours - far : ours - suffix] == other[theirs - far : theirs - suffix]
            ):
                suffix = far
        return prefix, suffix

    def excerpt(self, start: int, end: int) -> Excerpt:
        """Return the text up to `end`, from enough before `start` for a pattern to look behind."""
        origin = max(start - _LEAD, 0)
        return Excerpt(self[origin:end], origin)

    def match(self, pattern: re.Pattern[str], start: int, end: int) -> re.Match[str] | None:
        """Match at `start`, as in a string. The offsets of the result count from the origin of the `excerpt`."""
        text, origin = self.excerpt(start, end)
        return pattern.match(text, start - origin)

    def search(self, pattern: re.Pattern[str], start: int, end: int) -> re.Match[str] | None:
        """Search from `start`, as in a string. The offsets of the result count from the origin of the `excerpt`."""
        text, origin = self.excerpt(start, end)
        return pattern.search(text, start - origin)

    @cached_property
    def _lines(self) -> list[int]:
        """The number of line breaks before each piece, and in all."""
        self._line_counts = self._line_counts or [len(piece.breaks) for piece in self._pieces]
        return [0, *accumulate(self._line_counts)]

    def line_at(self, offset: int) -> int:
        """Return the number of the line of an offset, from 0."""
        number = self._piece_at(offset)
        return self._lines[number] + bisect_right(self._pieces[number].breaks, offset - self._starts[number])

    def line_start(self, line: int) -> int:
        """Return the offset at which a line starts; for one past the last, the length of the text."""
        if not 0 < line <= self._lines[-1]:
            return 0 if line <= 0 else len(self)
        number = bisect_right(self._lines, line - 1) - 1
        return self._starts[number] + self._pieces[number].breaks[line - 1 - self._lines[number]]


def _shared(ours: list[_Piece], theirs: list[_Piece]) -> int:
    """Count the leading pieces that are the same objects."""
    return bisect_right(range(1, min(len(ours), len(theirs)) + 1), False, key=lambda n: ours[:n] != theirs[:n])
