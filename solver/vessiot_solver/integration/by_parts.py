"""Integration by parts, for a power of a function whose derivative is simpler, and the dilogarithm."""

from __future__ import annotations

import sympy as sp

from vessiot_solver.closed_forms import X, quick
from vessiot_solver.closed_forms.kernels import tidy
from vessiot_solver.closed_forms.tidy import size
from vessiot_solver.fields.partial_fractions import hermite_reduce, residues
from vessiot_solver.integration.coefficients import Coefficients, OutOfScope
from vessiot_solver.integration.parts import (
    CIRCULAR,
    HYPERBOLIC,
    INVERSES,
    QUADRATURES,
    Part,
    Task,
    calls,
    is_elementary,
)
from vessiot_solver.integration.summands import is_rational

LARGEST_POWER = 8


def by_parts(integrand: sp.Expr, task: Task) -> Part:
    """Integrate a product A L^k, where L is a logarithm, an inverse function or itself an integral."""
    pairs = [factor.as_base_exp() for factor in sp.Mul.make_args(integrand)]
    options = [
        (call, int(k))
        for call, k in pairs
        if isinstance(call, INVERSES + QUADRATURES) and call.has(X) and k.is_Integer and 0 < k <= LARGEST_POWER
    ]
    if not options:
        raise OutOfScope
    call, k = max(options, key=lambda pair: (isinstance(pair[0], QUADRATURES), size(pair[0])))
    cofactor = integrand / call**k
    if call.func is sp.log and k == 1 and is_rational(cofactor) and (part := _dilogarithms(cofactor, call, task)):
        return part
    if isinstance(call, sp.Integral) and not (ratio := tidy(cofactor / call.function)).has(X):
        return Part(ratio * call ** (k + 1) / (k + 1))
    first = task.integrate(cofactor)
    if not first.is_closed:
        raise OutOfScope
    own = first.value.coeff(call)
    own = sp.S.Zero if own.has(X) else own
    other = first.value - own * call if own else first.value
    bare = [
        e for e in calls(other) if isinstance(e, QUADRATURES) or (isinstance(e, INVERSES) and is_rational(cofactor))
    ]
    if other.has(call) or (bare and k > 1):
        raise OutOfScope
    value = quick.times(other, call**k) + (own * call ** (k + 1) / (k + 1) if own else own)
    second = task.integrate(quick.times(-k * other, quick.power(call, k - 1), quick.slope(call)))
    return Part(value + second.value, second.rest, second.proof if is_elementary(value) else "")


def polynomial_by_parts(factors: sp.Expr, line: sp.Expr, task: Task) -> Part:
    """Integrate a linear function times one of sines and cosines alone, such as x/cos^2 x, if that is elementary."""
    slope = line.diff(X)
    waves = {call: sp.Dummy() for call in calls(factors) if isinstance(call, CIRCULAR + HYPERBOLIC)}
    if slope == 0 or slope.has(X) or factors.xreplace(waves).has(X):
        raise OutOfScope
    first = task.integrate(factors)
    if not first.is_elementary or first.value.has(sp.log, sp.atan):
        raise OutOfScope
    second = task.integrate(-slope * first.value)
    if not second.is_elementary:
        raise OutOfScope
    return Part(line * first.value + second.value)


def _dilogarithm(z: sp.Expr) -> sp.Expr:
    return sp.polylog(2, z, evaluate=False)


def _dilogarithms(cofactor: sp.Expr, call: sp.Expr, task: Task) -> Part | None:
    """Integrate R log(l), for a linear l and an R that has a simple pole where l does not vanish, and linear poles."""
    constants = Coefficients()
    line = constants.function(call.args[0])
    whole, simple = hermite_reduce(constants.function(cofactor))
    if not simple or not line.is_polynomial() or line.degree() != 1:
        return None
    poles = residues(simple)
    if any(p.degree() > 1 for p, _ in poles) or not any(line(-p[0]) for p, _ in poles):
        return None
    terms = []
    for p, residue in poles:
        if not (height := line(-p[0])):
            function = call**2 / 2
        elif constants.is_negative(-height) and (task.may_assume or constants.write(height).is_number):
            function = sp.log(constants.write(height)) * sp.log(constants.write(p))
            function -= _dilogarithm(constants.write(1 - line / height))
        else:
            function = call * sp.log(constants.write(1 - line / height)) + _dilogarithm(constants.write(line / height))
        terms.append(constants.write(residue[0]) * function)
    rest = task.integrate(-constants.write(whole) * call.diff(X))
    return Part(sp.Add(constants.write(whole) * call, rest.value, *terms), rest.rest)
