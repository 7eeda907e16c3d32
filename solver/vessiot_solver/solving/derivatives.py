"""Derivatives of closed forms, named algebraic functions and special functions included."""

from __future__ import annotations

import sympy as sp

from vessiot_solver.closed_forms import Algebraics, T, X, legenp, legenq, quick, whitm, whitw
from vessiot_solver.closed_forms.kernels import normal_form
from vessiot_solver.closed_forms.symbols import hyperu
from vessiot_solver.closed_forms.tidy import product


def varying_names(algebraics: Algebraics) -> list[sp.Symbol]:
    """Return the names that stand for algebraic functions rather than numbers."""
    names: list[sp.Symbol] = []
    for entry in algebraics.declared:
        if entry.polynomial.has(X, *names):
            names += entry.names
    return names


def derivative(expression: sp.Expr, algebraics: Algebraics) -> sp.Expr:
    """Differentiate with respect to `X`."""
    names = varying_names(algebraics)
    if not names or not expression.has(*names):
        return quick.slope(expression)
    functions = {name: sp.Function(name.name)(X) for name in names}
    result = expression.xreplace(functions).diff(X)
    for entry in reversed(algebraics.declared):
        for name in entry.names:
            if name in functions:
                slope = -entry.polynomial.xreplace(functions).diff(X) / entry.polynomial.diff(T)
                result = result.xreplace({functions[name].diff(X): slope.xreplace({T: name})})
    return result.xreplace({function: name for name, function in functions.items()})


def value_at(expression: sp.Expr, point: sp.Expr) -> sp.Expr:
    """Put a value for `X`; a hypergeometric series at 0 is 1."""
    return expression.subs(X, point).replace(lambda e: isinstance(e, sp.hyper) and e.argument == 0, lambda _: sp.S.One)


def known_wronskian(first: sp.Expr, second: sp.Expr) -> sp.Expr | None:
    """Return the Wronskian of A f(z) and A g(z) for a classical pair f, g, or None for anything else."""
    factors = [set(sp.Mul.make_args(y)) for y in (first, second)]
    own = [factors[0] - factors[1], factors[1] - factors[0]]
    if any(len(rest) != 1 for rest in own):
        return None
    (f,), (g,) = own
    if not f.args or not g.args or (z := f.args[-1]) != g.args[-1] or (value := _wronskian(f, g, z)) is None:
        return None
    common = sp.Mul(*(factors[0] & factors[1]))
    return normal_form(product(common**2, z.diff(X), value))


def _wronskian(f: sp.Expr, g: sp.Expr, z: sp.Expr) -> sp.Expr | None:
    pair, gamma = (f.func, g.func), sp.gamma
    if isinstance(f, sp.hyper) and g.func is hyperu and (tuple(f.ap), tuple(f.bq)) == (g.args[:1], g.args[1:2]):
        return -gamma(g.args[1]) * sp.exp(z) * z ** -g.args[1] / gamma(g.args[0])
    if f.args != g.args:
        return None
    if pair == (whitm, whitw):
        return -gamma(1 + 2 * f.args[1]) / gamma(sp.S.Half + f.args[1] - f.args[0])
    if pair == (legenp, legenq):
        return gamma(f.args[0] + f.args[1] + 1) / gamma(f.args[0] - f.args[1] + 1) / (1 - z**2)
    table = {
        (sp.besselj, sp.bessely): 2 / (sp.pi * z),
        (sp.besseli, sp.besselk): -1 / z,
        (sp.airyai, sp.airybi): 1 / sp.pi,
    }
    return table.get(pair)
