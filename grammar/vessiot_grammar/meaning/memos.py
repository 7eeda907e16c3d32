"""The parse and the latest reading of each region, kept on its paragraph so that they outlive edits elsewhere."""

from __future__ import annotations

import weakref
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

from vessiot_grammar.documents.blocks import Block
from vessiot_grammar.documents.formulas import statements_of
from vessiot_grammar.documents.library import MacroLibrary
from vessiot_grammar.documents.macros import MacroHistory
from vessiot_grammar.documents.outline import Outline, Place
from vessiot_grammar.meaning.facts import Facts
from vessiot_grammar.meaning.formula import guarded
from vessiot_grammar.notation import Language
from vessiot_grammar.source import ReadError

_T = TypeVar("_T")
_SHORT = 40
"""Formulas up to this length, such as `$x$`, recur so often that they share one parse."""


@dataclass
class Memo:
    """What is known of one region, valid while the macros in force stay the same."""

    macros: tuple[MacroHistory, int]
    facts: Facts
    error: ReadError | None
    _readings: dict[str, tuple[object, Any]] = field(default_factory=dict)

    def remembered(self, kind: str, key: object, read: Callable[[], _T]) -> _T:
        """Return the last reading of this kind if it was made for an equal `key`, and otherwise read anew."""
        known = self._readings.get(kind)
        if known is None or known[0] != key:
            known = self._readings[kind] = (key, read())
        return known[1]


class Recent:
    """Clears the memos of all but the `most` paragraphs that were last used, in any version of a document."""

    def __init__(self, most: int | None) -> None:
        self._most = most
        self._blocks: OrderedDict[weakref.ref[Block], None] = OrderedDict()

    def use(self, block: Block) -> None:
        if self._most is None:
            return
        self._blocks[key := weakref.ref(block)] = None
        self._blocks.move_to_end(key)
        if len(self._blocks) > self._most and (oldest := self._blocks.popitem(last=False)[0]()):
            oldest.memo.clear()


class Memos:
    """Parses the regions of one version of a document on demand."""

    def __init__(self, outline: Outline, macros: MacroLibrary, language: Language, recent: Recent) -> None:
        self._recent = recent
        self._outline = outline
        self._macros = macros
        self._language = language
        self._shared: dict[tuple[str, int, str | None], tuple[Facts, ReadError | None]] = {}

    def at(self, place: Place) -> Memo:
        block, origin = self._outline.blocks.located(place.block)
        region = block.regions[place.region]
        macros = (self._macros.history, self._macros.count_at(origin + region.span.start))
        self._recent.use(block)
        memo = block.memo.get(place.region)
        if memo is None or memo.macros != macros:
            body = self._outline.visible(origin + region.body.start, origin + region.body.end)
            memo = block.memo[place.region] = Memo(macros, *self._parsed(body, macros[1], region.environment))
        return memo

    def facts(self, place: Place) -> Facts:
        return self.at(place).facts

    def scrap(self, text: str, place: Place) -> Facts:
        """Parse a piece of a directive with the macros in force at `place`."""
        return self._parsed(text, self.at(place).macros[1], None)[0]

    def _parsed(self, text: str, count: int, environment: str | None) -> tuple[Facts, ReadError | None]:
        result = self._shared.get((text, count, environment))
        if result is None:
            lookup = partial(self._macros.history.lookup, count=count)
            try:
                result = Facts(guarded(lambda: statements_of(text, self._language, lookup, environment))), None
            except ReadError as error:
                result = Facts(()), error.detached()
            if len(text) <= _SHORT:
                self._shared[text, count, environment] = result
        return result
