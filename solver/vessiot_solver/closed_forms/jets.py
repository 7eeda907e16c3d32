"""Taylor expansions of closed forms at a point, in ball arithmetic: every coefficient is a rigorous enclosure."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from math import factorial, prod
from typing import Any

import sympy as sp
from flint import acb, acb_poly, acb_series, ctx, fmpq
from sympy.core.function import AppliedUndef

from vessiot_solver.budget import checkpoint
from vessiot_solver.closed_forms import quick
from vessiot_solver.closed_forms.ball_functions import FUNCTIONS, Series, compose, power
from vessiot_solver.closed_forms.symbols import AlgebraicRoots, T, X


class NotExpandable(Exception):
    """The expression has a function that is unknown here, or is not analytic at the point."""


@contextmanager
def working_precision(bits: int, terms: int) -> Iterator[None]:
    """Set flint's precision and series length; `Jets` must be made and used inside."""
    saved = ctx.prec, ctx.cap
    ctx.prec, ctx.cap = bits, terms + 1
    try:
        yield
    finally:
        ctx.prec, ctx.cap = saved


@lru_cache(maxsize=1024)
def generic_value(name: str, seed: int = 0) -> fmpq:
    """Return a reproducible rational between 0.1 and 0.9 that meets no small relation."""
    return fmpq(random.Random(f"{name}/{seed}").randrange(2**37, 9 * 2**37) * 2 + 1, 5 * 2**39 + 11)


class Jets:
    """Expands expressions in `X` to a number of terms.

    Symbols without a given value, unspecified functions and constants of integration take generic values.

    >>> with working_precision(64, 3):
    ...     [round(float(c.real), 6) for c in Jets(fmpq(0), 3).derivatives(sp.exp(2 * X))]
    [1.0, 2.0, 4.0]
    """

    def __init__(
        self,
        point: Any,
        terms: int,
        algebraic: Sequence[AlgebraicRoots] = (),
        values: Mapping[sp.Symbol, Any] | None = None,
        seed: int = 0,
        offset: int = 0,
    ) -> None:
        self.point, self.terms, self.seed, self._offset = point, terms, seed, offset
        self._roots = {name: entry for entry in algebraic for name in entry.names}
        self._known: dict[sp.Basic, Series] = {s: self._constant(v) for s, v in (values or {}).items()}
        self._known[X] = acb_series([acb(point), 1][:terms], prec=terms)

    def __call__(self, expression: sp.Expr) -> Series:
        if (series := self._known.get(expression)) is None:
            try:
                series = self._known[expression] = self._expand(expression)
            except (ValueError, ZeroDivisionError, TypeError) as error:
                raise NotExpandable(str(error)) from error
        return series

    def parameter(self, name: str) -> fmpq:
        """Return the generic value of a symbol, between offset + 0.1 and offset + 0.9."""
        return generic_value(name, self.seed) + self._offset

    def value(self, expression: sp.Expr) -> acb:
        return self(expression)[0]

    def derivatives(self, expression: sp.Expr) -> list[acb]:
        series = self(expression)
        return [series[k] * factorial(k) for k in range(self.terms)]

    def _constant(self, value: Any) -> Series:
        return acb_series([acb(value)], prec=self.terms)

    def _expand(self, e: sp.Expr) -> Series:
        if e.is_Rational:
            return self._constant(fmpq(e.p, e.q))
        if e.is_Symbol and e.name == "pi":
            return self(sp.pi)
        if e.is_Symbol:
            return self._root(e) if e in self._roots else self._constant(self.parameter(e.name))
        if e.is_Add:
            return sum(map(self, e.args[1:]), self(e.args[0]))
        if e.is_Mul:
            return prod(map(self, e.args[1:]), start=self(e.args[0]))
        if e.is_Pow:
            base = self(e.base)
            if e.exp.is_Integer:
                return self._integer_power(base, int(e.exp))
            return base.sqrt() if e.exp is sp.S.Half and base.length() else power(base, self(e.exp))
        if e in _CONSTANTS:
            return self._constant(_CONSTANTS[e]())
        checkpoint()
        if isinstance(e, sp.Integral) and all(limit == (X,) for limit in e.limits):
            inner = self(e.function if len(e.limits) == 1 else sp.Integral(e.function, *e.limits[1:]))
            start = inner[0] * generic_value(f"integral {len(self._known)}", self.seed)
            return acb_series([start, *inner.integral().coeffs()[1 : self.terms]], prec=self.terms)
        if isinstance(e, AppliedUndef) and len(e.args) == 1:
            return self._unspecified(e, 0)
        if isinstance(e, sp.Derivative) and isinstance(e.expr, AppliedUndef) and e.expr.args == (X,):
            return self._unspecified(e.expr, int(e.derivative_count))
        return self._function(e)

    def _integer_power(self, base: Series, exponent: int) -> Series:
        if exponent < 0:
            if base[0].contains(0):
                raise ZeroDivisionError("a pole")
            return self._integer_power(base.inv(), -exponent)
        if exponent < 2:
            return base if exponent else self._constant(1)
        half = self._integer_power(base, exponent // 2)
        return half * half * base if exponent % 2 else half * half

    def _unspecified(self, call: sp.Expr, order: int) -> Series:
        """Take an unspecified function for a generic sum of exponentials."""
        rates = [acb(generic_value(f"{call.func} {j}", self.seed) * (-1) ** j * (1 + j % 3)) for j in range(12)]
        return compose(lambda k, at: sum(r ** (k + order) * (r * at).exp() for r in rates), self(call.args[0]))

    def _function(self, e: sp.Expr) -> Series:
        name = type(e).__name__
        if name not in FUNCTIONS or isinstance(e, AppliedUndef):
            raise NotExpandable(f"no numerical method for {name}")
        *parameters, argument = e.args[:1] if name == "Heaviside" else e.args
        if any(quick.varies(p) for p in parameters):
            raise NotExpandable(f"a parameter of {name} varies")
        values = map(self._values, parameters)
        return acb_series(FUNCTIONS[name](*values, self(argument)).coeffs()[: self.terms], prec=self.terms)

    def _values(self, parameter: sp.Basic) -> Any:
        return list(map(self._values, parameter)) if isinstance(parameter, sp.Tuple) else self.value(parameter)

    def _root(self, name: sp.Symbol) -> Series:
        """Isolate the roots at the point, and lift them one coefficient at a time."""
        entry = self._roots[name]
        by_power: dict[int, Series] = {}
        for term in sp.Add.make_args(entry.polynomial):
            coefficient, monomial = term.as_independent(T, as_Add=False)
            for (k,), c in sp.Poly(monomial, T).terms():
                by_power[k] = by_power.get(k, 0) + self(coefficient) * self(c)
        coefficients: list[Series] = [by_power.get(k, self._constant(0)) for k in range(max(by_power) + 1)]
        at_point = acb_poly([c[0] for c in coefficients])
        found = at_point.roots(tol=2.0 ** -min(1000, ctx.prec * 3 // 4), maxprec=4 * ctx.prec)
        if all(c[0].imag.is_zero() for c in coefficients):
            # A root that no other mirrors is real; saying so keeps it off the branch cuts.
            found = [
                acb(z.real) if [z.conjugate().overlaps(w) for w in found] == [w is z for w in found] else z
                for z in found
            ]
        found.sort(key=lambda z: (round(abs(float(z.imag)), 9), round(float(z.real), 9), float(z.imag)))
        for symbol, start in zip(entry.names, found, strict=False):
            terms, slope = [start], at_point.derivative()(start)
            for k in range(1, self.terms):
                root, value = acb_series(terms, prec=self.terms), self._constant(0)
                for c in reversed(coefficients):
                    value = value * root + c
                terms.append(-value[k] / slope)
            self._known[symbol] = acb_series(terms, prec=self.terms)
        return self._known[name]


_CONSTANTS = {
    sp.I: lambda: acb(0, 1),
    sp.pi: acb.pi,
    sp.E: lambda: acb(1).exp(),
    sp.EulerGamma: lambda: -acb(1).digamma(),
}
