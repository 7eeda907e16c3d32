"""The text of an open document, and the conversion between offsets and the protocol's positions."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass

from lsprotocol import types

from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.source import Span

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


@dataclass(frozen=True)
class IndexedText:
    """A text as the protocol addresses it. Columns count units of `encoding`; offsets, code points.

    >>> text = IndexedText.of("a\\r\\n𝛼 = 1")
    >>> text.offset(types.Position(1, 3)), text.position(5)
    (5, 1:3)
    """

    rope: Rope
    encoding: str = "utf-16"

    @classmethod
    def of(cls, text: str, encoding: str = "utf-16") -> IndexedText:
        """Take a whole text."""
        return cls(Rope.of(text), encoding)

    def replaced(self, span: Span, new: str) -> IndexedText:
        """Return the text after an edit."""
        return IndexedText(self.rope.replaced(span, new), self.encoding)

    def offset(self, position: types.Position) -> int:
        """Return the offset of a position; one past the end of its line, or of the text, is taken for that end."""
        start, end = self.rope.line_start(position.line), self.rope.line_start(position.line + 1)
        line = self.rope[start : min(end, start + position.character)].rstrip("\r\n")
        if line.isascii():
            return start + len(line)
        return start + bisect_right(range(len(line)), position.character, key=lambda n: self._units(line[: n + 1]))

    def position(self, offset: int) -> types.Position:
        """Return the position of an offset."""
        line = self.rope.line_at(offset)
        return types.Position(line, self._units(self.rope[self.rope.line_start(line) : offset]))

    def span(self, where: types.Range) -> Span:
        """Return the span of a range, whichever of its ends comes first."""
        return Span(*sorted((self.offset(where.start), self.offset(where.end))))

    def range(self, span: Span) -> types.Range:
        """Return the range of a span."""
        return types.Range(self.position(span.start), self.position(span.end))

    def _units(self, text: str) -> int:
        codec, size = _CODECS[self.encoding]
        return len(text.encode(codec, "surrogatepass")) // size
