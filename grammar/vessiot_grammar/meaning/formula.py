"""Find the items of one formula: its systems, equations, operators and integrals."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import groupby
from typing import TypeVar

from vessiot_grammar.meaning import conventions
from vessiot_grammar.meaning.conditions import with_conditions
from vessiot_grammar.meaning.context import Context
from vessiot_grammar.meaning.derivations import marked_letter
from vessiot_grammar.meaning.differentials import divided_by_differentials
from vessiot_grammar.meaning.equations import acting_name, names_force, read_equation
from vessiot_grammar.meaning.facts import Facts, has_derivative, has_indefinite_integral, may_apply_operator
from vessiot_grammar.meaning.integrals import indefinite_integrals, read_integral
from vessiot_grammar.meaning.items import Equation, Item, System, Unsupported
from vessiot_grammar.meaning.nodes import Apply, Derivation, contains, mentions, product
from vessiot_grammar.meaning.operators import read_action, read_operator
from vessiot_grammar.meaning.resolution import Chain, resolve
from vessiot_grammar.meaning.rewriting import (
    with_primed_names,
    with_raised_names,
    with_source_point,
    with_subscript_derivatives,
)
from vessiot_grammar.meaning.setting import Setting
from vessiot_grammar.meaning.systems import PrimedCoordinates, read_matrix_form, read_rows
from vessiot_grammar.source import LimitError, ReadError, Span
from vessiot_grammar.syntax.statements import Statement
from vessiot_grammar.syntax.tree import Derivative, Matrix, Node, Product, Symbol, Unreadable, number

_T = TypeVar("_T")


@dataclass
class Reading:
    """The items of a formula, with spans that count from its body, and why other statements gave none."""

    items: list[Item] = field(default_factory=list)
    errors: list[ReadError] = field(default_factory=list)


@dataclass(frozen=True)
class _Row:
    """A statement with a derivative of an unknown, which may be one row of a system."""

    index: int
    sides: Sequence[Node]
    unknowns: frozenset[str]


def read_statements(statements: Sequence[Statement], context: Context, following: Sequence[Statement] = ()) -> Reading:
    """Read a formula. `following` are statements of later formulas in its sentence, which may be conditions."""
    return _FormulaReader(statements, context, following).run()


def read_listed_rows(statements: Sequence[Statement], context: Context, following: Sequence[Statement]) -> Item | None:
    """Return the system whose rows are the first statements of formulas listed in one sentence, if they form one."""
    with suppress(ReadError):
        rows = [guarded(partial(_sides, statement)) for statement in statements]
        item = guarded(lambda: read_rows(rows, context, False))
        item = replace(item, labels=tuple(label for statement in statements for label in statement.labels))
        return guarded(partial(with_conditions, item, following, context)) if isinstance(item, System) else item
    return None


def _sides(statement: Statement) -> list[Node]:
    chain = Chain(statement.members)
    if len(chain) == 3 and isinstance(chain[0], Symbol) and _is_rate(chain.resolved(chain[1])):
        chain = Chain(chain[1:])
    first = chain.resolved(chain[0])
    return [first, *map(chain.resolved, chain[-1:] if _is_rate(first) and len(chain) > 2 else chain[1:2])]


def _is_rate(node: Node) -> bool:
    """Whether the node is the first derivative of a letter, so that a chain from it ends in its value."""
    match node:
        case Product((Derivation(_, 1), Symbol())):
            return True
    return isinstance(node, Derivative | Apply) and node.order == 1 and marked_letter(node) is not None


def guarded(action: Callable[[], _T]) -> _T:
    """Run `action`; a tree too deep for Python's stack is past the limit on nesting, whatever its shape."""
    try:
        return action()
    except RecursionError:
        raise LimitError("The formula is nested too deeply.") from None


class _FormulaReader:
    def __init__(self, statements: Sequence[Statement], context: Context, following: Sequence[Statement]) -> None:
        self.statements = statements
        self.context = context
        self.following = following
        self.defining = Facts(statements).defining
        self.facts = [Facts([statement]) for statement in statements]
        self.reading = Reading()
        self.found: list[tuple[int, Item]] = []

    def run(self) -> Reading:
        indices = [i for i, s in enumerate(self.statements) if has_derivative(s) or may_apply_operator(s)]
        for _, group in groupby(indices, key=lambda i: (self.statements[i].step, self.statements[i].brace)):
            self.read_group(list(group))
        self.found.sort(key=lambda entry: entry[0])
        self.found = [entry for entry in self.found if not self.is_listed_derivative(entry[1])]
        for first, item in self.found:
            if isinstance(item, Equation | System):
                item = self.conditioned(item, first)
            self.reading.items.append(item)
        for statement in self.statements:
            self.reading.items += self.integrals(statement)
        self.reading.items.sort(key=lambda item: item.span.start)
        return self.reading

    def is_listed_derivative(self, item: Item) -> bool:
        """Whether the item is one of `dV/dx = ..., d²V/dx² = ...`, which work out the derivatives of a function."""
        if len(self.found) < 2 or self.context.lenient or not isinstance(item, Equation):
            return False
        same = [e for _, e in self.found if isinstance(e, Equation) and e.notation.unknown == item.notation.unknown]
        are_bare = all(e.operator.leading_coefficient == 1 and not any(e.operator.coefficients[:-1]) for e in same)
        return are_bare and [e.operator.order for e in same][:2] == [1, 2]

    def attempt(self, first: int, last: int, read: Callable[[], Item]) -> bool:
        """Note the item that `read` gives for these statements, or why it gives none."""
        try:
            item = guarded(read)
        except ReadError as error:
            self.reading.errors.append(error.detached())
            if not isinstance(error, LimitError) or not any(s.relations for s in self.statements[first : last + 1]):
                return False
            item = Unsupported(error.message)
        labels = dict.fromkeys(label for s in self.statements[first : last + 1] for label in s.labels)
        span = Span(self.statements[first].start, self.statements[last].end)
        self.found.append((first, replace(item, span=span, labels=tuple(labels))))
        return True

    def row(self, index: int) -> _Row | None:
        statement = self.statements[index]
        if not statement.relations:
            return None
        with suppress(ReadError):
            sides = guarded(partial(_sides, statement))
            unknowns = guarded(lambda: Setting(sides, replace(self.context, unknown=None)).unknowns)
            if unknowns and not _is_at_point(sides, unknowns):
                return _Row(index, sides, frozenset(unknown.plain for unknown in unknowns))
            return None
        marked = self.facts[index].marked
        return _Row(index, (), frozenset(marked)) if marked else None

    def read_group(self, indices: list[int]) -> None:
        rows = [row for index in indices if (row := self.row(index))] if len(indices) > 1 else []
        names = frozenset(name for row in rows for name in row.unknowns)
        is_braced = self.statements[indices[0]].brace > 0
        if len(names) > 1 and len(rows) > 1 and all(self.is_simple(row) for row in rows):
            first, last = rows[0].index, rows[-1].index
            if self.attempt(first, last, lambda: read_rows([row.sides for row in rows], self.context, is_braced)):
                if isinstance(self.found[-1][1], System) or self.is_coupled(rows):
                    return
                self.found.pop()
            elif isinstance(self.reading.errors[-1], PrimedCoordinates) or (is_braced and self.is_map(rows, names)):
                return
        for index in indices:
            own = next((row for row in rows if row.index == index), None)
            if own is not None and self.is_part(own, rows, is_braced):
                continue
            context = replace(self.context, coupled=self.context.coupled | names) if names else self.context
            self.attempt(index, index, partial(self.single, index, context))

    def is_map(self, rows: Sequence[_Row], unknowns: frozenset[str]) -> bool:
        """Whether rows for some coordinates use a further one, as in `x' = x, y' = y - z`."""
        letters = {name for row in rows for name in self.facts[row.index].names}
        return unknowns < letters & conventions.COORDINATES

    def is_simple(self, row: _Row) -> bool:
        statement = self.statements[row.index]
        return bool(row.sides) and statement.is_equality and (len(statement.relations) == 1 or _is_rate(row.sides[0]))

    def is_coupled(self, rows: Sequence[_Row]) -> bool:
        return any(self.is_part(row, rows, True) for row in rows)

    def is_part(self, own: _Row, rows: Sequence[_Row], is_braced: bool) -> bool:
        """Whether another row, for another unknown, uses this one: then it belongs to a system that was not read."""
        others = [row for row in rows if not own.unknowns & row.unknowns]
        if not any(own.unknowns & self.facts[row.index].names for row in others):
            return False
        orders = [node.order for side in own.sides for node in side.walk() if isinstance(node, Derivative | Apply)]
        return is_braced or max(orders, default=1) < 2

    def single(self, index: int, context: Context) -> Item:
        statement = self.statements[index]
        members = statement.members
        if statement.doubtful:
            raise ReadError("Cannot tell where this formula begins and ends.", statement.start)
        if statement.relations in (("=", "∈"), (":=", "∈")) and (named := read_operator(Chain(members[:2]), context)):
            return named
        if len(members) == 3 and names_force(members[1]):
            members = members[::2]
        if statement.relations == ("=:",):
            members = members[::-1]
        if statement.relations == ("↦",) and statement.lead == ":" and index:
            applied = product([*self.statements[index - 1].members, members[0]])
            if action := read_action(Chain([applied, members[1]]), context):
                return action
        if statement.relations and not statement.is_equality:
            raise ReadError("This is no equation.", statement.start)
        later = {name for name, other in self.defining.items() if other >= index}
        bindings = {n: replace(b, earlier=False) if n in later else b for n, b in context.bindings.items()}
        context = replace(context, bindings=bindings) if later else context
        for divided in divided_by_differentials(members):
            with suppress(ReadError):
                return read_equation(Chain(divided), context)
        renamed = with_primed_names(with_source_point(with_raised_names(members)), context)
        return read_members(Chain(with_subscript_derivatives(renamed, context)), context)

    def conditioned(self, item: Equation | System, first: int) -> Item:
        """Give an equation the conditions between it and the next one for the same unknown."""
        rivals = [i for i, other in self.found if i != first and other.notation.unknown == item.notation.unknown]
        end = min((i for i in rivals if i > first), default=len(self.statements))
        own = self.statements[first]
        beside = [s for s in self.statements[first if rivals else 0 : end] if s.step == own.step and s is not own]
        if end == len(self.statements) and self.statements[-1].step == own.step:
            beside += self.following
        with suppress(LimitError):
            return guarded(lambda: with_conditions(item, beside, self.context))
        return item

    def integrals(self, statement: Statement) -> Iterator[Item]:
        if statement.doubtful or not has_indefinite_integral(statement):
            return
        for integral in (found for member in statement.members for found in indefinite_integrals(member)):
            try:
                yield replace(guarded(partial(read_integral, integral, self.context)), labels=statement.labels)
            except ReadError as error:
                self.reading.errors.append(error.detached())


def _is_at_point(sides: Sequence[Node], unknowns: Sequence[Symbol]) -> bool:
    """Whether an unknown is taken at a point, as in a condition."""
    variables = {*conventions.USUAL_VARIABLES, *conventions.POSSIBLE_VARIABLES}
    calls = [node for side in sides for node in side.walk() if isinstance(node, Apply) and node.head in unknowns]
    return any(call.order and not mentions(call.arguments[0], variables) for call in calls)


def read_members(members: Sequence[Node], context: Context) -> Item:
    """Read a chain of equalities, or a lone expression, as the first kind of item that it fits."""
    for member in members:
        if isinstance(member, Unreadable) and (member.is_limit or context.lenient):
            resolve(member)
    if acting_name(members[0]) or acting_name(members[-1]):
        if len(members) > 2:
            with suppress(ReadError):
                return _equation(members, context)
        if action := read_action(members, context):
            return action
    if operator := read_operator(members, context):
        return operator
    return _equation(members, context)


def _equation(members: Sequence[Node], context: Context) -> Item:
    if len(members) == 1:
        if not context.lenient:
            raise ReadError("This is no equation.", members[0].start)
        members = Chain([members[0], number(0).at(members[0])])
    if len(members) == 2 and (system := read_matrix_form([resolve(m, members) for m in members], context)):
        return system
    if len(members) > 2 and contains(members[-1], Matrix):
        ends = [resolve(member, members) for member in (members[0], members[-1])]
        if system := read_matrix_form(ends, context):
            return system
    return read_equation(members, context)
