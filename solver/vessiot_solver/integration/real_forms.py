"""Real parts of formulas, with every symbol taken for real, and exponentials as hyperbolic functions."""

from __future__ import annotations

from functools import reduce

import sympy as sp

from vessiot_solver.closed_forms import X, quick
from vessiot_solver.closed_forms.kernels import normal_form
from vessiot_solver.closed_forms.tidy import complex_product
from vessiot_solver.integration.summands import as_sum, summands
from vessiot_solver.integration.terms import split_complex

Pair = tuple[sp.Expr, sp.Expr]


def real_part(expression: sp.Expr) -> sp.Expr:
    """Return half the sum of the expression and of its image under i → -i.

    >>> real_part(sp.exp(X + sp.I * X) / (1 + sp.I))
    exp(_x)*sin(_x)/2 + exp(_x)*cos(_x)/2
    """
    return complex_parts(expression)[0]


def complex_parts(e: sp.Expr) -> Pair:
    """Return a and b with e = a + i b, both unchanged by i → -i."""
    if not quick.has_i(e):
        return e, sp.S.Zero
    if e is sp.I:
        return sp.S.Zero, sp.S.One
    if e.is_Add:
        real, imaginary = zip(*map(complex_parts, e.args), strict=True)
        return quick.plus(*real), quick.plus(*imaginary)
    if e.is_Mul:
        return reduce(complex_product, map(complex_parts, e.args))
    if e.is_Pow and e.exp.is_Integer:
        a, b = complex_parts(e.base)
        if e.exp < 0:
            norm = sp.factor_terms(normal_form(a * a + b * b))
            a, b = a / norm, -b / norm
        return reduce(complex_product, [(a, b)] * abs(int(e.exp)))
    if e.func is sp.exp:
        growth, phase = split_complex(e.args[0])
        if not growth.has(sp.I):
            amplitude, (cos, sin) = quick.exponential(growth), quick.cosine_and_sine(phase)
            return quick.times(amplitude, cos), quick.times(amplitude, sin)
    mirrored = e.xreplace({sp.I: -sp.I})
    return e / 2 + mirrored / 2, sp.I * mirrored / 2 - sp.I * e / 2


def hyperbolic_form(expression: sp.Expr) -> sp.Expr:
    """Write each exp(u) as cosh(u) + sinh(u), and Ei(u) as Chi(u) + Shi(u), which is right up to a constant."""
    terms = summands(expression)
    rules = {
        call: sp.cosh(call.args[0]) + sp.sinh(call.args[0])
        for factor in terms
        for call in sp.Mul.make_args(factor)
        if call.func is sp.exp
    }
    for call, c in terms.items():
        if call.func is sp.Ei and not c.has(X):
            u = call.args[0]
            rules[call] = sp.Chi(-u if u.could_extract_minus_sign() else u) + sp.Shi(u)
    return as_sum(summands(expression.xreplace(rules)))
