"""A basis of the homogeneous equation, from the solutions of its factors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

import sympy as sp

from vessiot_solver.budget import OutOfTime, time_left, time_limit
from vessiot_solver.closed_forms import Algebraics, exponential_basis, hyperexponential
from vessiot_solver.closed_forms.tidy import product
from vessiot_solver.fields import Field, RationalFunction
from vessiot_solver.fields.linear_algebra import first_relation
from vessiot_solver.fields.subfields import coordinates
from vessiot_solver.galois import liouvillian_basis
from vessiot_solver.integration import primitive
from vessiot_solver.operators import Operator, right_divide
from vessiot_solver.solutions import ExponentialSolutions
from vessiot_solver.solutions.exponential import iterate_exponential_solutions
from vessiot_solver.solving.variation import simplest_representative, vary_parameters
from vessiot_solver.special import special_basis
from vessiot_solver.structure import complement, excludes_liouvillian, right_factor

Liouvillian = Literal["all", "some", "none", "undecided"]


@dataclass
class Space:
    """What is known so far of the solutions of one operator. It is filled in place, so a time-out loses nothing."""

    order: int
    basis: list[sp.Expr] = field(default_factory=list)
    all_liouvillian: bool | None = None
    any_liouvillian: bool | None = None
    """Whether some solution other than 0 is Liouvillian."""

    def decide(self, is_liouvillian: bool) -> None:
        """Record the verdict for an irreducible operator, whose solutions are all of one kind."""
        self.all_liouvillian = self.any_liouvillian = is_liouvillian

    def liouvillian(self) -> Liouvillian:
        if self.all_liouvillian:
            return "all"
        if self.any_liouvillian is False:
            return "none"
        return "some" if self.any_liouvillian and self.all_liouvillian is False else "undecided"

    def why_incomplete(self) -> str:
        subject = "the other solutions are" if self.basis else "the solutions are"
        if self.any_liouvillian is False:
            return "no solution is Liouvillian, and no special function was recognised"
        return f"{subject} not recognised as Liouvillian or special functions"


def find_solutions(operator: Operator, algebraics: Algebraics, space: Space) -> None:
    """Fill the space: exponential solutions first, then those of the quotient, and last of irreducible factors."""
    exponentials = []
    for found in iterate_exponential_solutions(operator):
        exponentials.append(found)
        space.any_liouvillian = True
        space.basis += exponential_basis(found, operator.field, algebraics)
    if len(space.basis) == operator.order:
        space.all_liouvillian = True
    elif operator.order == 2 and exponentials:
        space.all_liouvillian = True
        space.basis.append(_second_solution(operator, exponentials[0], space.basis[0], algebraics))
    elif operator.order == 2:
        basis = liouvillian_basis(operator, algebraics)
        space.decide(basis is not None)
        space.basis = basis or special_basis(operator, algebraics) or []
    elif exponentials:
        right = Space(len(space.basis), space.basis, True, True)
        _extend(operator, _annihilator(operator.field, exponentials), right, algebraics, space)
    else:
        _split(operator, algebraics, space)
    if exponentials and operator.field.parameters and any(y.has(sp.Integral) for y in space.basis):
        # An integral that depends on parameters is, where it has one, better known by its special function.
        with suppress(OutOfTime), time_limit(min(1, time_left() / 2)):
            space.basis = special_basis(operator, algebraics) or space.basis


def _second_solution(operator: Operator, first: ExponentialSolutions, y: sp.Expr, algebraics: Algebraics) -> sp.Expr:
    """Reduce the order: the Wronskian over y^2 is the derivative of the quotient of two solutions."""
    integrand = hyperexponential(-operator[1] / operator[2] - 2 * first.rate, algebraics, first.multipliers[0] ** -2)
    quotient = primitive(integrand, algebraics, hypergeometric=bool(operator.field.parameters))
    return simplest_representative(product(y, quotient), [y], algebraics, up_to_factor=True)


def _annihilator(constants: Field, spaces: Sequence[ExponentialSolutions]) -> Operator:
    """Return the monic operator over the constants whose solutions are the spaces and their conjugates."""

    def derivatives() -> Iterator[list[RationalFunction]]:
        current = [(space.rate, f) for space in spaces for f in space.multipliers]
        while True:
            yield [c for rate, f in current for c in coordinates(rate.field, f, constants)]
            current = [(rate, f.derivative() + rate * f) for rate, f in current]

    return Operator(constants, first_relation(derivatives(), constants.function(1)))


def _split(operator: Operator, algebraics: Algebraics, space: Space) -> None:
    """Solve an operator of order 3 or more that has no exponential solution."""
    factor = right_factor(operator)
    if factor is None:
        space.basis = special_basis(operator, algebraics) or []
        if excludes_liouvillian(operator):
            space.decide(False)
        return
    right = Space(factor.order)
    space.basis = right.basis
    try:
        find_solutions(factor.primitive(), algebraics, right)
    finally:
        space.basis, space.any_liouvillian = right.basis, right.any_liouvillian or None
    _extend(operator, factor, right, algebraics, space)


def _extend(operator: Operator, factor: Operator, right: Space, algebraics: Algebraics, space: Space) -> None:
    """Complete the solutions of a monic right factor: from a complement if there is one, else by integrals."""
    quotient = right_divide(operator, factor)[0].primitive()
    # A complement of order 1 would be a further exponential solution.
    other = _complement(operator, factor) if quotient.order > 1 else None
    left = Space(quotient.order)
    find_solutions((other or quotient).primitive(), algebraics, left)
    verdicts = (right.all_liouvillian, left.all_liouvillian)
    space.all_liouvillian = False if False in verdicts else all(verdicts) or None
    if right.any_liouvillian or (other and left.any_liouvillian):
        space.any_liouvillian = True
    elif right.any_liouvillian is False and (left.any_liouvillian is False or quotient.order == 1):
        space.any_liouvillian = False  # with a quotient of order 1, a Liouvillian solution would be exponential
    known = list(right.basis)
    if other:
        space.basis = known + left.basis
    elif len(known) == factor.order:
        for z in left.basis:
            y = vary_parameters(factor, known, z, algebraics, bool(operator.field.parameters))
            space.basis = [*space.basis, simplest_representative(y, space.basis, algebraics, up_to_factor=True)]
    if len(space.basis) < operator.order or (
        space.all_liouvillian is not True and any(y.has(sp.Integral) for y in space.basis)
    ):
        space.basis = special_basis(operator, algebraics) or space.basis


def _complement(operator: Operator, factor: Operator) -> Operator | None:
    """Return a right factor whose solutions complete those of the given one, if one is found in good time."""
    with suppress(OutOfTime), time_limit(time_left() / 3):
        return complement(operator, factor)
    return None
