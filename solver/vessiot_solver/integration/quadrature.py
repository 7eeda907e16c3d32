"""The primitives that finish the solutions of equations: quick, and an `Integral` for what is not done."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp

from vessiot_solver.budget import OutOfTime, checkpoint, time_limit
from vessiot_solver.closed_forms import Algebraics, X, quick
from vessiot_solver.closed_forms.verification import POINTS
from vessiot_solver.integration.checking import Outcome, check_at
from vessiot_solver.integration.parts import Part
from vessiot_solver.integration.strategy import Integrator
from vessiot_solver.integration.summands import tidied

EFFORT = 12
SECONDS = 1.5


def primitive(integrand: sp.Expr, algebraics: Algebraics, hypergeometric: bool = False) -> sp.Expr:
    """Return a verified primitive in `X`, with unevaluated integrals for the summands that are not done.

    New algebraic numbers are named in `algebraics`. With `hypergeometric`, incomplete beta functions are written
    through Gauss's function, although they then no longer look Liouvillian.

    >>> primitive(X * sp.exp(X) + 3 * sp.Function("f")(X), Algebraics())
    (_x - 1)*exp(_x) + 3*Integral(f(_x), _x)
    """
    functions = _algebraic_functions(algebraics, integrand)
    part = Part(rest=integrand)
    with suppress(OutOfTime), time_limit(SECONDS):
        found = Integrator(algebraics, EFFORT, hypergeometric)(integrand.xreplace(functions))
        names = {call: name for name, call in functions.items()}
        found = Part(tidied(found.value.xreplace(names)), found.rest.xreplace(names))
        if found.value == 0 or _is_verified(found, integrand, algebraics):
            part = found if found.value != 0 or found.is_closed else part
    checkpoint()
    return part.value + unevaluated(part.rest, list(functions))


def _algebraic_functions(algebraics: Algebraics, integrand: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
    """Return an unspecified function of `X` for each name that stands for an algebraic function."""
    functions: dict[sp.Symbol, sp.Expr] = {}
    for entry in algebraics.used_in([integrand]):
        if quick.varies(entry.polynomial, functions):
            functions |= {name: sp.Function(name.name)(X) for name in entry.names}
    return functions


def _is_verified(part: Part, integrand: sp.Expr, algebraics: Algebraics) -> bool:
    """Check at a point on each side of 1, where most equations have their solutions change branch."""
    outcomes = []
    for point in POINTS:
        outcomes.append(check_at(point, part.value, integrand - part.rest, algebraics.declared))
        if Outcome.FAILS in outcomes or outcomes.count(Outcome.HOLDS) == 2:
            break
    return Outcome.HOLDS in outcomes and Outcome.FAILS not in outcomes


def unevaluated(integrand: sp.Expr, varying: list[sp.Symbol]) -> sp.Expr:
    """Return the sum of the integrals of the terms, each with its constant factor in front."""
    if integrand == 0:
        return integrand
    pairs = [quick.constant_and_rest(term, varying) for term in sp.Add.make_args(integrand)]
    return sp.Add(*(c * sp.Integral(f, X) for c, f in pairs))
