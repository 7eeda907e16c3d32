"""The general solution of a linear equation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from vessiot_solver.budget import OutOfTime, time_left, time_limit
from vessiot_solver.closed_forms import AlgebraicRoots, Algebraics, X, are_solutions, quick
from vessiot_solver.operators import Operator
from vessiot_solver.solving.forcing import verified_particular
from vessiot_solver.solving.homogeneous import Liouvillian, Space, find_solutions
from vessiot_solver.solving.jumps import solution_with_jumps

SEARCH_SHARE = 0.85
"""The share of the time that a search may take; the rest is kept for checking what it found."""

UNCONFIRMED = "a candidate solution did not pass its check"


@dataclass(frozen=True)
class Solution:
    """Verified solutions, as expressions in `X`. With parameters, everything holds for generic values."""

    order: int
    basis: tuple[sp.Expr, ...]
    """Independent solutions of the homogeneous equation; fewer than `order` if the rest were not found."""
    particular: sp.Expr | None
    """A solution with the right-hand side; None if that is zero or none was found."""
    liouvillian: Liouvillian
    """How much of the homogeneous solution space is proved Liouvillian."""
    algebraic: tuple[AlgebraicRoots, ...] = ()
    assumptions: tuple[sp.Expr, ...] = ()
    """Expressions in the parameters where the formulas visibly break down: they must not vanish."""
    reason: str | None = None
    """Why the solution is not complete; None if it is."""

    @property
    def is_complete(self) -> bool:
        return self.reason is None


def solve(operator: Operator, rhs: sp.Expr | int = 0) -> Solution:
    """Solve operator(y) = rhs in closed form, as far as the time limit allows.

    >>> from vessiot_solver.fields import QQ
    >>> solution = solve(Operator(QQ, [1, 0, 1]), sp.cos(X))
    >>> solution.basis, solution.particular
    ((cos(_x), sin(_x)), _x*sin(_x)/2)
    """
    if operator.order < 1:
        raise ValueError("only an equation of positive order can be solved")
    target = sp.Integer(rhs) if isinstance(rhs, int) else rhs
    algebraics = Algebraics([*operator.field.parameters, *(s.name for s in target.free_symbols)])
    embedding = algebraics.embedding(operator.field)
    leading = quick.times(*embedding.split(operator.leading_coefficient)[0]) if operator.field.parameters else sp.S.One
    space, reason = Space(operator.order), None
    try:
        with time_limit(time_left() * SEARCH_SHARE / (1 if target == 0 else 1.5)):
            find_solutions(operator.primitive(), algebraics, space)
    except OutOfTime as error:
        reason = str(error)
    basis: list[sp.Expr] = []
    particular = None
    try:
        basis = _verified(operator, space.basis, algebraics)
        if len(basis) < operator.order:
            reason = reason or (UNCONFIRMED if len(basis) < len(space.basis) else space.why_incomplete())
        else:
            reason = None
        if target != 0:
            with time_limit(time_left() * SEARCH_SHARE):
                particular = solution_with_jumps(operator, target, basis, algebraics)
                if particular is None:
                    particular = verified_particular(operator, target, basis, algebraics)
            if particular is None:
                reason = reason or "no particular solution was found"
    except OutOfTime as error:
        reason = str(error)
    shown = [*basis, *([] if particular is None else [particular])]
    assumptions = degeneracies([1 / leading, *shown], algebraics.used_in(shown)) if shown else ()
    return Solution(
        operator.order, tuple(basis), particular, space.liouvillian(), algebraics.used_in(shown), assumptions, reason
    )


def _verified(operator: Operator, candidates: list[sp.Expr], algebraics: Algebraics) -> list[sp.Expr]:
    if not candidates or are_solutions(operator, candidates, algebraics):
        return candidates
    kept: list[sp.Expr] = []
    for y in candidates:
        if are_solutions(operator, [*kept, y], algebraics):
            kept.append(y)
    return kept


def degeneracies(formulas: Sequence[sp.Expr], algebraic: Sequence[AlgebraicRoots] = ()) -> tuple[sp.Expr, ...]:
    """Return the constant denominators and radicands of the formulas that involve a parameter."""
    names = {X, *(name for entry in algebraic for name in entry.names)}
    found: set[sp.Expr] = set()
    for formula in formulas:
        if quick.symbols_of(formula) <= names:
            continue
        for power in quick.parts_of_kind(formula, sp.Pow):
            symbols = quick.symbols_of(power.base)
            if symbols and not symbols & names and power.exp.is_Rational and (power.exp < 0 or power.exp.q > 1):
                bases = (factor.as_base_exp()[0] for factor in sp.Mul.make_args(power.base))
                found |= {
                    -b if b.could_extract_minus_sign() else b for b in bases if b.free_symbols and b.func is not sp.exp
                }
    return tuple(sorted(found, key=sp.default_sort_key))
