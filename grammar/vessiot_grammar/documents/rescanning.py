"""Cutting a text into blocks, and after an edit scanning only those that it touches."""

from __future__ import annotations

from vessiot_grammar.documents.block_list import BlockList
from vessiot_grammar.documents.blocks import Block, State
from vessiot_grammar.documents.markdown import MarkdownScanner
from vessiot_grammar.documents.rope import Excerpt, Rope
from vessiot_grammar.documents.scanner import LatexScanner
from vessiot_grammar.notation import Language

_HEAD = 80
"""So many characters identify a paragraph, nearly always."""
_WINDOW = 16_384
_MARGIN = 256
"""A scanner does not look further than this past the end of its block."""


class _Scanner:
    """Scans blocks in their order, from an excerpt that is lengthened if one of them may reach past it."""

    def __init__(self, text: Rope, language: Language) -> None:
        self._text = text
        self._scanner = MarkdownScanner if language == "markdown" else LatexScanner
        self._window = Excerpt("", 0)

    def block_at(self, position: int, state: State) -> Block:
        while True:
            text, origin = self._window
            left = origin + len(text) - position
            if left > 0:
                block = self._scanner(text, position - origin, state).scan()
                if block.length + _MARGIN <= left or position + left == len(self._text):
                    return block
            self._window = self._text.excerpt(position, position + max(_WINDOW, 4 * left))


def scanned(text: Rope, language: Language, state: State) -> BlockList:
    """Return the blocks of a text that begins in the given state."""
    scanner, position, blocks = _Scanner(text, language), 0, []
    while position < len(text):
        blocks.append(block := scanner.block_at(position, state))
        position, state = position + block.length, block.exit
    return BlockList.of(blocks)


def rescanned(text: Rope, language: Language, old: Rope, blocks: BlockList, intact: tuple[int, int]) -> BlockList:
    """Return the blocks of `text`, given those of an `old` version, which is not empty.

    The scan runs from the block before the first change, until a block ends where an old one did, in the same state.
    """
    prefix, suffix = old.common_ends(text, intact)
    first = blocks.number_at(prefix - 1)
    block, position = blocks.located(first)
    state, scanner, new = block.entry, _Scanner(text, language), list[Block]()
    between = _OldBlocks(old, blocks, position, len(old) - suffix)
    while position < len(text):
        if position > len(text) - suffix:
            former = position + len(old) - len(text)
            block, origin = blocks.located(last := blocks.number_at(former))
            if origin == former and block.entry == state:
                return blocks.spliced(first, last, new)
        new.append(block := between.block_at(text, position, state) or scanner.block_at(position, state))
        position, state = position + block.length, block.exit
    return blocks.spliced(first, len(blocks), new)


class _OldBlocks:
    """The blocks between the first and the last change of an edit in several places, most of which are intact."""

    def __init__(self, text: Rope, blocks: BlockList, start: int, end: int) -> None:
        self._text = text
        self._by_head = {text[origin : origin + _HEAD]: (block, origin) for _, block, origin in blocks.over(start, end)}

    def block_at(self, text: Rope, position: int, state: State) -> Block | None:
        """Return an old block whose text, with the one character after it, stands at `position`; each only once."""
        block, origin = self._by_head.pop(text[position : position + _HEAD], (None, 0))
        if block is None or block.entry != state:
            return None
        size = block.length + 1
        return block if text[position : position + size] == self._text[origin : origin + size] else None
