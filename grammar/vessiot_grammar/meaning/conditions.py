"""Initial and boundary conditions written beside an equation or a system."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

import sympy as sp

from vessiot_grammar.meaning.binding import Binder
from vessiot_grammar.meaning.context import Context
from vessiot_grammar.meaning.expressions import Expressions
from vessiot_grammar.meaning.items import Condition, Equation, Evaluation, System
from vessiot_grammar.meaning.nodes import Apply, contains, mentions, unbracketed
from vessiot_grammar.meaning.resolution import resolve
from vessiot_grammar.meaning.vectors import Vectors
from vessiot_grammar.notation import Name
from vessiot_grammar.source import ReadError
from vessiot_grammar.syntax.statements import Statement
from vessiot_grammar.syntax.tree import Assignment, Derivative, Group, Matrix, Node, Subscript, Symbol
from vessiot_solver.closed_forms.symbols import X

_Item = TypeVar("_Item", bound=Equation | System)


def looks_like_condition(statement: Statement, names: Sequence[str], variable: str) -> bool:
    """Whether an unknown is taken at a point in the statement, or in a limit; no parsing is needed to tell."""
    tokens = statement.tokens
    for index, token in enumerate(tokens):
        if token.kind == "NAME" and any(name.partition("_")[0] == token.text for name in names):
            rest = [t for t in tokens[index + 1 : index + 12] if t.kind not in ("PRIME", "END", "SUP")]
            if "→" in statement.relations or any(
                t.kind == "SUB" and any(i.kind == "RELATION" for i in t.inner) for t in tokens
            ):
                return True
            rest = rest[1:] if rest and rest[0].kind == "SUB" else rest
            if len(rest) > 3 and [t.kind for t in rest[:4]] == ["BEGIN", "NAME", "NAME", "OPEN"]:
                rest = rest[3:]
            if len(rest) > 2 and rest[0].kind == "OPEN" and not (rest[1].is_name(variable) and rest[2].kind == "CLOSE"):
                return not any(t.is_name(variable) and n.kind != "SUB" for t, n in pairwise(rest[1:4]))
    return False


def with_conditions(item: _Item, statements: Sequence[Statement], context: Context) -> _Item:
    """Return the item with the conditions among `statements`: with all of them, or with none if one is unclear."""
    if not statements:
        return item
    notation = item.notation
    unknowns: Sequence[Name] = getattr(item, "unknowns", [notation.unknown])
    names = [notation.unknown.plain, *(unknown.plain for unknown in unknowns)]
    reader = _Reader(item, [Symbol(unknown.plain, unknown.latex) for unknown in unknowns], context)
    conditions: list[Condition] = []
    for statement in statements:
        if looks_like_condition(statement, names, notation.variable.plain):
            try:
                conditions += reader.conditions(statement)
            except ReadError:
                return item
    subjects = [frozenset((t.order, t.point, t.component) for t in c.terms) for c in conditions if len(c.terms) == 1]
    if not conditions or len(set(subjects)) < len(subjects):
        return item
    notation = replace(notation, spellings={**reader.expressions.spellings, **notation.spellings})
    return replace(item, conditions=tuple(conditions), notation=notation)


class _Reader:
    def __init__(self, item: Equation | System, unknowns: list[Symbol], context: Context) -> None:
        self.unknowns: Sequence[Node] = unknowns
        self.components = unknowns
        self.vector = item.notation.unknown.plain if isinstance(item, System) and item.vector_form else None
        variable = Symbol(item.notation.variable.plain, item.notation.variable.latex)
        field = item.field if isinstance(item, System) else item.operator.field
        self.binder = Binder(variable, [unknown.plain for unknown in unknowns], replace(context, functions=frozenset()))
        self.expressions = Expressions(variable, field.parameters, hook=self.placeholder)
        self.placeholders: dict[tuple[int, sp.Expr, int], sp.Dummy] = {}

    def conditions(self, statement: Statement) -> list[Condition]:
        if not statement.is_equality:
            raise ReadError("This condition is no equation.", statement.start)
        members = [resolve(member, statement.members) for member in statement.members]
        rows: list[Sequence[Node]] = [members]
        if any(contains(member, Matrix) or mentions(member, {self.vector or ""}) for member in members):
            vectors = Vectors({self.vector: self.components} if self.vector else {}, len(self.unknowns))
            rows = list(zip(*(vectors.column(_as_column(member)) for member in members), strict=True))
        found = []
        for row in rows:
            values = [self.expressions.convert(self.binder.bind(member)) for member in row]
            found += [self.condition(value - values[-1], statement) for value in values[:-1]]
        return found

    def placeholder(self, node: Node) -> sp.Expr | None:
        """Stand a symbol in for the value of an unknown, or of a derivative of it, at a point."""
        head: Node
        match node:
            case Apply(head, (point,), order) if head in self.unknowns:
                pass
            case Subscript(base, Assignment(target, point)) if target == self.binder.variable:
                base = unbracketed(base)
                head, order = (base.operand, base.order) if isinstance(base, Derivative) else (base, 0)
                if head not in self.unknowns:
                    return None
            case Symbol() | Derivative() if mentions(node, self.binder.unknowns):
                raise ReadError("The unknown is not taken at a point here.", node.start)
            case _:
                return None
        key = (order, self.expressions.convert(point), self.unknowns.index(head))
        return self.placeholders.setdefault(key, sp.Dummy())

    def condition(self, difference: sp.Expr, statement: Statement) -> Condition:
        used = {key: dummy for key, dummy in self.placeholders.items() if difference.has(dummy)}
        terms = tuple(Evaluation(difference.diff(dummy), *key) for key, dummy in used.items())
        value = -difference.xreplace(dict.fromkeys(used.values(), sp.S.Zero))
        parts = [value, *(part for term in terms for part in (term.coefficient, term.point))]
        if not terms or value.has(sp.oo, -sp.oo, sp.nan) or any(p.has(X, *self.placeholders.values()) for p in parts):
            raise ReadError("This is no linear condition.", statement.start)
        return Condition(terms, value)


def _as_column(node: Node) -> Node:
    """Take `(1, 0)` for a column."""
    return Matrix(1, node.items).at(node) if isinstance(node, Group) and len(node.items) > 1 else node
