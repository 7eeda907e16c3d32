"""Between the values of the fields and SymPy expressions."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_poly

from vessiot_solver.budget import checkpoint
from vessiot_solver.closed_forms import quick
from vessiot_solver.closed_forms.symbols import X
from vessiot_solver.fields import Field
from vessiot_solver.fields.elements import NUMBERS
from vessiot_solver.fields.polynomials import content
from vessiot_solver.fields.ring import Raw

FACTORING_DEGREE = 60
"""A numerator of higher degree is not worth factoring for its looks."""


def rational(value: Any) -> sp.Rational:
    numerator, denominator = int(value.numerator), int(value.denominator)
    return sp.Integer(numerator) if denominator == 1 else sp.Rational.from_coprime_ints(numerator, denominator)


@lru_cache(maxsize=2048)
def _monomial(numerator: int, denominator: int, power: int) -> sp.Expr:
    return quick.times(sp.Rational(numerator, denominator), quick.power(X, power))


def term_count(raw: Raw) -> int:
    return sum(map(bool, raw.coeffs())) if isinstance(raw, fmpq_poly) else len(raw)


@dataclass(frozen=True)
class Embedding:
    """A choice of one root for each generator of a field, the newest first. Call it to write a value."""

    field: Field
    images: tuple[sp.Expr, ...] = ()

    @cached_property
    def _symbols(self) -> tuple[sp.Expr, ...]:
        return (*self.images, *(sp.pi if name == "pi" else sp.Symbol(name) for name in self.field.parameters))

    def __call__(self, value: Any) -> sp.Expr:
        """Write a value of the field or a subfield, factored where that is shorter."""
        if isinstance(value, NUMBERS):
            return rational(value)
        constant, rest = self.split(value)
        return quick.times(*constant, *rest)

    def without_constant(self, value: Any) -> sp.Expr:
        """Write a multiple of a polynomial or function that has no constant factor."""
        return quick.times(*self.split(value)[1])

    def split(self, value: Any) -> tuple[list[sp.Expr], list[sp.Expr]]:
        """Return the factors that are free of x, and the others."""
        top, bottom = self.field.raw(value)
        if top.is_zero():
            return [sp.S.Zero], []
        scale, constant, rest = fmpq(1), list[sp.Expr](), list[sp.Expr]()
        for raw, sign in ((top, 1), (bottom, -1)):
            if raw.is_one():
                continue
            number, factors = self._factors(raw, fully=sign < 0)
            scale *= number**sign
            for factor, power in factors:
                written = quick.power(self.raw(factor), sign * power)
                (rest if self.field.ring.degree(factor) > 0 else constant).append(written)
        return [rational(scale), *constant], rest

    def _factors(self, raw: Raw, fully: bool) -> tuple[fmpq, list[tuple[Raw, int]]]:
        """Factor; unless `fully`, multiply the simple factors out again if that takes no more terms."""
        if raw.is_constant():
            return raw.leading_coefficient(), []
        degree = self.field.ring.degree
        if isinstance(raw, fmpq_poly) and raw.degree() == 1:
            number, found = fmpq(1), [(raw, 1)]
        else:
            number, found = raw.factor() if fully or degree(raw) <= FACTORING_DEGREE else raw.factor_squarefree()
        factors = [(p, int(k)) for p, k in found]
        for is_constant in (False, True):
            simple = [p for p, k in factors if k == 1 and term_count(p) > 1 and (degree(p) == 0) == is_constant]
            if len(simple) > 1 and not fully:
                product = reduce(lambda a, b: a * b, simple)
                if term_count(product) < sum(map(term_count, simple)) - is_constant:
                    factors = [(p, k) for p, k in factors if not any(p is q for q in simple)] + [(product, 1)]
        for i, (p, k) in enumerate(factors):
            unit = content(p) * (1 if p.leading_coefficient() > 0 else -1)
            factors[i], number = (p / unit, k), number * unit**k
        return number, factors

    def raw(self, raw: Raw) -> sp.Expr:
        """Write a raw polynomial in powers of x, with factored coefficients."""
        checkpoint()
        if isinstance(raw, fmpq_poly):
            return quick.plus(*(_monomial(int(c.p), int(c.q), k) for k, c in enumerate(raw.coeffs()) if c))
        ring = self.field.ring
        if ring.degree(raw) <= 0:
            return self._terms(raw)
        terms = []
        for k, part in enumerate(ring.split(raw, 0)):
            if k == 0:
                terms.append(self._terms(part))
            elif len(part) == 1:
                terms.append(quick.times(self._terms(part), _monomial(1, 1, k)))
            elif part:
                number, factors = self._factors(part, fully=False)
                powers = (quick.power(self._terms(p), power) for p, power in factors)
                terms.append(quick.times(rational(number), _monomial(1, 1, k), *powers))
        return quick.plus(*terms)

    def _terms(self, raw: Raw) -> sp.Expr:
        terms = []
        for monomial, c in raw.terms():
            powers = [quick.power(s, int(k)) for s, k in zip(self._symbols, monomial[1:], strict=True) if k]
            term = quick.times(rational(c), *powers)
            has_root = any(monomial[1 : len(self.images) + 1])
            terms.append(quick.expanded(term) if has_root else term)
        return quick.plus(*terms)

    def polynomial(self, polynomial: Any, variable: sp.Expr = X) -> sp.Expr:
        """Write a polynomial as a sum of powers of the variable."""
        return quick.plus(
            *(quick.times(self(c), quick.power(variable, k)) for k, c in enumerate(polynomial.coeffs()) if c)
        )
