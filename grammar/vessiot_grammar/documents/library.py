"""The macros of one version of a document, with those it inherits and inputs, in the order TeX would meet them."""

from __future__ import annotations

from bisect import bisect_right
from pathlib import Path

from vessiot_grammar.documents.blocks import Include
from vessiot_grammar.documents.macros import Macro, MacroHistory
from vessiot_grammar.documents.outline import Outline
from vessiot_grammar.documents.project import Project


class MacroLibrary:
    """Takes over the `history` of an `earlier` version if no definition changed, so that readings stay valid."""

    def __init__(self, outline: Outline, project: Project | None, earlier: MacroHistory | None = None) -> None:
        self.files: set[Path] = set()
        macros: list[Macro] = project.inherited(self.files) if project else []
        self._offsets: list[int] = []
        self._counts = [len(macros)]
        for _, block, origin in outline.blocks.having("definitions"):
            for offset, entry in block.definitions:
                if not isinstance(entry, Include):
                    macros.append(entry)
                elif project is not None:
                    macros += project.included(entry, self.files)
                self._offsets.append(origin + offset)
                self._counts.append(len(macros))
        self.history = earlier if earlier is not None and earlier.macros == tuple(macros) else MacroHistory(macros)

    def count_at(self, offset: int) -> int:
        """Return how many definitions of the history are made by `offset`."""
        return self._counts[bisect_right(self._offsets, offset)]
