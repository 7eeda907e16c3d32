"""An item written back as it was understood, which heads the panel."""

from __future__ import annotations

import re

import sympy as sp

from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.meaning.items import Equation, IntegralItem, Item, OperatorItem, System, Unsupported
from vessiot_grammar.writing import Writer
from vessiot_grammar.writing.names import LETTERS
from vessiot_server.features.blocks import Math
from vessiot_server.features.formulas import formula, source_of, written_name
from vessiot_solver.closed_forms import X

_MOST_TERMS = 120
"""The panel answers at once, from the server itself, so it does not write out anything larger."""
_LONGEST_QUOTE = 200
_FUNCTIONS = "sin cos tan cot sec csc sinh cosh tanh coth exp ln log arcsin arccos arctan sqrt"
_STANDARD = {*LETTERS, *_FUNCTIONS.split(), "frac", "tfrac", "dfrac", "left", "right", "dot", "ddot", "cdot", "mathrm"}


def restated(item: Item, text: str | Rope) -> Math:
    """Return the formula of an item. One that is very large, or was not understood, is given as it was typed."""
    if isinstance(item, Unsupported) or _terms(item) > _MOST_TERMS:
        return _as_typed(source_of(item, text))
    return formula(item.notation, lambda writer: write_item(writer, item), insertable=False)


def _as_typed(source: str) -> Math:
    """Typeset the source if it is short and has no command that could be the author's; otherwise quote it."""
    commands = set(re.findall(r"\\([A-Za-z]+)", source))
    if len(source) <= _LONGEST_QUOTE and commands <= _STANDARD and not re.search("[%&#]", source):
        return Math(source, source)
    return Math(r"\text{" + re.sub(r"[\\{}$%&#_^~]", " ", source[:_LONGEST_QUOTE]) + "}", source)


def _terms(item: Item) -> int:
    functions = [f for row in item.matrix for f in row] if isinstance(item, System) else getattr(item, "operator", ())
    return sum(len(function.top) + len(function.bottom) for function in functions)


def write_item(writer: Writer, item: Equation | OperatorItem | System | IntegralItem) -> str:
    """Write an item, multiplied out."""
    if isinstance(item, Equation):
        return writer.equation(item.operator, item.rhs)
    if isinstance(item, System):
        return writer.system(item.matrix, item.forcing, () if item.vector_form else item.unknowns)
    if isinstance(item, IntegralItem):
        return writer.expression(sp.Integral(item.integrand, X))
    return (f"{written_name(writer, item.name)} = " if item.name else "") + writer.operator(item.operator)
