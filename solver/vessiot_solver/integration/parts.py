"""What the methods of integration return, and what they are given."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import sympy as sp

from vessiot_solver.closed_forms import Algebraics, quick

CIRCULAR = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
HYPERBOLIC = (sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch)
INVERSES = (sp.log, sp.atan, sp.acot, sp.asin, sp.acos, sp.asec, sp.acsc, sp.atanh, sp.acoth, sp.asinh, sp.acosh)
ELEMENTARY = (sp.exp, sp.Abs, *CIRCULAR, *HYPERBOLIC, *INVERSES)
QUADRATURES = (
    *(sp.erf, sp.erfc, sp.erfi, sp.fresnelc, sp.fresnels, sp.lowergamma, sp.uppergamma, sp.polylog),
    *(sp.Ei, sp.li, sp.Si, sp.Ci, sp.Shi, sp.Chi, sp.Integral),
)
"""Functions that are defined as integrals."""


def calls(expression: sp.Expr) -> set[sp.Expr]:
    """Return the applications of functions, integrals and derivatives that depend on `X`."""
    return set(filter(quick.varies, quick.parts_of_kind(expression, (sp.Function, sp.Integral, sp.Derivative))))


def is_elementary(expression: sp.Expr) -> bool:
    return all(isinstance(call, ELEMENTARY) for call in calls(expression))


@dataclass(frozen=True)
class Part:
    """∫f = value + ∫rest."""

    value: sp.Expr = sp.S.Zero
    rest: sp.Expr = sp.S.Zero
    proof: str = ""
    """Why f has no elementary primitive, if that is proved."""

    @property
    def is_closed(self) -> bool:
        return self.rest == 0

    @property
    def is_elementary(self) -> bool:
        return self.is_closed and is_elementary(self.value)

    def times(self, constant: sp.Expr) -> Part:
        """Multiply by a constant that is not zero."""
        if constant == 1:
            return self
        value, rest = (
            quick.plus(*(quick.times(constant, term) for term in sp.Add.make_args(e))) for e in (self.value, self.rest)
        )
        return Part(value, rest, self.proof)


def total(parts: Iterable[Part]) -> Part:
    """Add up. A proof for one summand carries over if all the others have elementary primitives."""
    parts = list(parts)
    proof = ""
    if any(part.proof for part in parts):
        hard = [part for part in parts if not part.is_elementary]
        proof = hard[0].proof if len(hard) == 1 else ""
    return Part(sp.Add(*(part.value for part in parts)), sp.Add(*(part.rest for part in parts)), proof)


@dataclass(frozen=True)
class Task:
    """The surroundings of one call of a method."""

    algebraics: Algebraics
    integrate: Callable[[sp.Expr], Part]
    """Integrates what a method has reduced its integrand to."""
    hypergeometric: bool = False
    """Whether a primitive may use Gauss's function."""
    may_assume: bool = False
    """Whether it may need a parameter to be positive: the caller then finds that out and says so."""
