"""Formulas as blocks and paragraphs. A block is written twice, in LaTeX and in Unicode, by the same function."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.meaning.items import Item
from vessiot_grammar.notation import Name, Notation
from vessiot_grammar.writing import LatexWriter, TextWriter, Writer, break_lines
from vessiot_server.features.blocks import Block, Cell, Math, Text
from vessiot_server.features.placement.paragraphs import Display, Paragraph, Prose
from vessiot_solver.closed_forms import AlgebraicRoots, Algebraics
from vessiot_solver.operators import Operator

Write = Callable[[Writer], str]
"""Such as `lambda writer: writer.expression(e)`."""

_LONGEST_IN_HOVER = 700


def formula(notation: Notation, write: Write, *, insertable: bool = True) -> Math:
    """Return the block of a formula."""
    latex = write(LatexWriter(notation))
    return Math(latex, write(TextWriter(notation)), fitted(latex) if insertable else None)


def fitted(latex: str) -> str:
    """Return a display broken to the width of a page. Equations that are already aligned are broken one by one."""
    stacked = re.fullmatch(r"\\begin\{aligned\}\n(.*)\n\\end\{aligned\}", latex, re.DOTALL)
    if stacked is None:
        return break_lines(latex)
    rows = []
    for row in stacked[1].split(" \\\\\n"):
        broken = break_lines(row.strip().replace("&=", "=")) if row.count("&") == row.count("&=") == 1 else row
        rows.append("\n".join(broken.splitlines()[1:-1]) if broken.startswith(r"\begin{aligned}") else row)
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


def sentence(notation: Notation, write: Write) -> Math:
    """Return the block of words that hold formulas, each made with `inline`."""
    return Math(_as_formula(write(LatexWriter(notation))), write(TextWriter(notation)))


def cell(notation: Notation, write: Write, *, words: bool = False) -> Cell:
    """Return the table cell of a formula, or of words that hold formulas."""
    latex = write(LatexWriter(notation))
    return Cell(write(TextWriter(notation)), _as_formula(latex) if words else latex)


def inline(writer: Writer, written: str) -> str:
    """Return a written formula as it stands among words."""
    return f"${written}$" if isinstance(writer, LatexWriter) else written


def spelt(writer: Writer, latex: str, text: str) -> str:
    """Return a mark that the writers do not have, in the writer's language."""
    return latex if isinstance(writer, LatexWriter) else text


def _as_formula(prose: str) -> str:
    parts = prose.split("$")
    return " ".join(part if k % 2 else rf"\text{{{part}}}" for k, part in enumerate(parts) if part)


def formula_with_roots(notation: Notation, write: Write, algebraic: Sequence[AlgebraicRoots]) -> list[Block]:
    """Return the block of a formula and then, if it names roots, one that says which. Inserting it takes both."""
    main = formula(notation, write)
    if not algebraic:
        return [main]
    where = sentence(notation, lambda writer: writer.where(algebraic))
    return [replace(main, source=f"\\begin{{gathered}}\n{main.source} \\\\\n{where.latex}\n\\end{{gathered}}"), where]


def display_with_roots(notation: Notation, write: Write, algebraic: Sequence[AlgebraicRoots]) -> list[Paragraph]:
    """Return the display of a formula and then, if it names roots, the words that say which."""
    writer = LatexWriter(notation)
    return [Display(write(writer)), *([Prose(f"{writer.where(algebraic)}.")] if algebraic else [])]


def roots_in(notation: Notation, operators: Iterable[Operator]) -> tuple[AlgebraicRoots, ...]:
    """Return the roots that a new writer names when it writes these operators, in this order."""
    algebraics: Algebraics = LatexWriter(notation).algebraics
    return algebraics.used_in([algebraics.to_sympy(c) for operator in operators for c in operator])


def abridged(blocks: Sequence[Block], what: str) -> list[Block]:
    """Return the blocks for a hover: as they are, or a note if they would flood it."""
    if sum(len(block.text) for block in blocks if isinstance(block, Math)) <= _LONGEST_IN_HOVER:
        return list(blocks)
    return [Text(f"The {what} is too long to show here; it can be inserted.")]


def written_name(writer: Writer, name: Name) -> str:
    """Write a name of the author's, such as that of an operator."""
    return writer.derivative(0, name).removesuffix(f"({writer.variable})")


def source_of(item: Item, text: str | Rope) -> str:
    """Return an item as its author typed it, on one line, without alignment marks and inner dollars."""
    source = re.sub(r"\$|&(?=\s*=)|(?<==)\s*&", "", text[item.span.start : item.span.end])
    return " ".join(source.split())
