"""One version of a document, read lazily: a formula is parsed when it is asked for, and only once."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import ClassVar

from vessiot_grammar import limits
from vessiot_grammar.documents.directives import DirectiveIndex
from vessiot_grammar.documents.formulas import Formula, balanced_in
from vessiot_grammar.documents.library import MacroLibrary
from vessiot_grammar.documents.outline import Outline, Place
from vessiot_grammar.documents.project import Project, entry_state, root_hint
from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.meaning.context import Context
from vessiot_grammar.meaning.formula import read_listed_rows, read_statements
from vessiot_grammar.meaning.items import Item, Unsupported
from vessiot_grammar.meaning.memos import Memo, Memos, Recent
from vessiot_grammar.meaning.surroundings import Surroundings
from vessiot_grammar.notation import Language
from vessiot_grammar.source import LimitError, Region, Span

_PathLike = str | os.PathLike[str]


class Document:
    """An immutable snapshot of a LaTeX or Markdown text; a `plain` one is a single bare formula.

    `path` lets it find the macros of the files it inputs and of its root document, in its own project or under the
    workspace folder `root`. Offsets count code points. Only a text above the limit on size raises, a `ReadError`.

    >>> document = Document("Let $y'' = xy$.", "latex")
    >>> document.items_at(6)[0].operator
    D^2 - x
    >>> document.edited("Let $y'' = 4y$.").items()[0].operator
    D^2 - 4
    """

    _MOST_PARAGRAPHS: ClassVar[int | None] = None
    """How many keep their parse, if not all."""

    def __init__(
        self, text: str | Rope, language: Language, path: _PathLike | None = None, root: _PathLike | None = None
    ) -> None:
        self.language = language
        self.path = None if path is None else Path(path)
        self.root = None if root is None else Path(root)
        self._start(text, None)

    def _start(self, source: str | Rope, earlier: Document | None, intact: tuple[int, int] = (0, 0)) -> None:
        limits.enforce(len(source), limits.FILE_BYTES, "The length of the document")
        if isinstance(source, str):
            self.text = source
        text = Rope.of(source) if isinstance(source, str) else source
        self._project: Project | None = earlier._project if earlier else None
        if self.path and self.language == "latex" and (not self._project or self._project.hint != root_hint(text)):
            self._project = Project(self.path, self.root, text)
        previous = earlier._outline if earlier else None
        self._outline: Outline = Outline(text, self.language, previous, previous.entry if previous else None, intact)
        self._macros: MacroLibrary = MacroLibrary(
            self._outline, self._project, earlier._macros.history if earlier else None
        )
        if (entry := entry_state(self._macros.files)) != self._outline.entry:
            self._outline = Outline(text, self.language, None, entry)
            self._macros = MacroLibrary(self._outline, self._project, self._macros.history)
        self._known: dict[Place, list[Item]] = {}
        self._recent: Recent = earlier._recent if earlier else Recent(self._MOST_PARAGRAPHS)
        self._memos = Memos(self._outline, self._macros, self._syntax, self._recent)

    @cached_property
    def text(self) -> str:
        """The whole text. Reading a formula does not need it in one piece."""
        return str(self._outline.text)

    def edited(self, text: str | Rope, *, intact: tuple[int, int] = (0, 0)) -> Document:
        """Return the snapshot of a new text, which shares all work on the paragraphs that did not change.

        A caller who knows that so many characters at the start and at the end are `intact` saves their comparison.
        """
        document = object.__new__(Document)
        document.language, document.path, document.root = self.language, self.path, self.root
        document._start(text, self, intact)
        return document

    def __reduce__(self) -> tuple[type[Document], tuple[object, ...]]:
        return Document, (self.text, self.language, self.path, self.root)

    def items(self) -> list[Item]:
        """Return all the items, in the order of the text."""
        return self.items_in(0, len(self._outline.text))

    def items_in(self, start: int, end: int) -> list[Item]:
        """Return the items of the regions that overlap or touch `text[start:end]`."""
        return list(
            {id(item): item for place in self._outline.places(start, end) for item in self._items(place)}.values()
        )

    def items_at(self, offset: int) -> list[Item]:
        """Return the items of the region at `offset`: first the innermost one there, or else the nearest before it."""

        def rank(item: Item) -> tuple[int, int]:
            span = item.span
            return (
                (0, span.end - span.start)
                if span.contains(offset)
                else (1 + (span.start > offset), abs(span.end - offset))
            )

        return sorted(self.items_in(offset, offset), key=rank)

    def formulas(self, start: int = 0, end: int | None = None) -> Iterator[Formula]:
        """Yield the regions that overlap or touch `text[start:end]`, each with its statements."""
        for place in self._outline.places(start, len(self._outline.text) if end is None else end):
            region, memo = self._outline.region(place), self._memos.at(place)
            body = self._outline.text[region.body.start : region.body.end]
            yield Formula(region, body, tuple(memo.facts.statements), self._directives.at(place), memo.error)

    def regions(self, start: int = 0, end: int | None = None) -> Iterator[Region]:
        """Yield the regions that overlap or touch `text[start:end]`, without parsing them."""
        return map(self._outline.region, self._outline.places(start, len(self._outline.text) if end is None else end))

    def context_of(self, formula: Formula) -> Context:
        """Return what the document says about the symbols of one of its formulas."""
        start = formula.region.body.start
        place = next(p for p in self._outline.places(start, start) if self._outline.region(p) == formula.region)
        return self._surroundings.context(place, formula.directives)

    def prose(self, start: int, end: int) -> str:
        """Return `text[start:end]`, with blanks in place of comments, verbatim, code and macro definitions."""
        return self._outline.visible(max(start, 0), min(end, len(self._outline.text)))

    def boundaries(self, start: int, end: int) -> list[tuple[int, str]]:
        """Return where a `section` or an `item` starts, or a `passage` such as an example starts or ends."""
        return self._outline.boundaries(max(start, 0), end)

    @property
    def _syntax(self) -> Language:
        """The language inside formulas."""
        return self.language

    @cached_property
    def _directives(self) -> DirectiveIndex:
        return DirectiveIndex(self._outline)

    @cached_property
    def _surroundings(self) -> Surroundings:
        return Surroundings(self._outline, self._memos.facts, self._memos.scrap)

    def _items(self, place: Place) -> list[Item]:
        if place not in self._known:
            memo = self._memos.at(place)
            if not (memo.facts.may_have_items or isinstance(memo.error, LimitError)):
                return []
            rows = self._surroundings.listed_rows(place)
            if rows and (system := self._listed_system(rows)):
                self._known.update({row: [system] for row in rows})
            else:
                self._known[place] = self._read(place, memo)
        return self._known[place]

    def _read(self, place: Place, memo: Memo) -> list[Item]:
        directives, region = self._directives.at(place), self._outline.region(place)
        if not directives.read:
            return []
        if memo.error is not None:
            return [Unsupported(memo.error.message, span=region.body, region=region)]
        context = replace(self._surroundings.context(place, directives), lenient=self.language == "plain")
        following = self._surroundings.following(place)
        read = partial(read_statements, memo.facts.statements, context, following)
        items = memo.remembered("items", (context, following), lambda: read().items)
        return [self._placed(item, item.span.shifted(region.body.start), region, context) for item in items]

    def _listed_system(self, rows: list[Place]) -> Item | None:
        """Read rows that are formulas of their own; the system belongs to the region of the last."""
        last, memos = rows[-1], [self._memos.at(row) for row in rows]
        if not all(self._directives.at(row).read for row in rows):
            return None
        context = self._surroundings.context(last, self._directives.at(last), rows)
        statements = [memo.facts.statements[0] for memo in memos]
        beside = [s for memo in memos for s in memo.facts.statements[1:]] + list(self._surroundings.following(last))
        key = (context, statements, beside)
        system = memos[-1].remembered("system", key, partial(read_listed_rows, statements, context, beside))
        first, region = self._outline.region(rows[0]), self._outline.region(last)
        span = Span(first.body.start + statements[0].start, region.body.start + statements[-1].end)
        return system and self._placed(system, span, region, context)

    def _placed(self, item: Item, span: Span, region: Region, context: Context) -> Item:
        definitions = tuple(context.bindings[used.name.plain].definition() for used in item.definitions)
        return replace(item, span=balanced_in(self._outline.text, span), region=region, definitions=definitions)
