"""Fields of constants: Q, Q(parameters) and towers of algebraic extensions of either."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

from flint import fmpq, fmpq_poly, fmpz

from vessiot_solver.fields.elements import (
    NUMBERS,
    Constant,
    FieldElement,
    FieldPolynomial,
    Polynomial,
    Quotient,
    RationalFunction,
    evaluate,
)
from vessiot_solver.fields.ring import MultivariateRing, Packed, Raw, UnivariateRing

_GENERATOR = re.compile(r"([ap])(\d+)")


class Field:
    """A field K of constants, which makes the elements of K, K[x] and K(x).

    Equal fields are one object. Get one from `QQ`, `parameter_field` or `extend`.

    >>> K = parameter_field(["n"])
    >>> (K.x**2 - K.parameter("n") ** 2) / (K.x + K.parameter("n"))
    x - n
    """

    def __init__(self, parameters: tuple[str, ...], base: Field | None = None, modulus: Packed = ()) -> None:
        self.parameters, self.base, self._modulus = parameters, base, modulus
        self._moduli: tuple[Packed, ...] = ()
        if base is not None:
            older = (tuple(((0, *monomial), c) for monomial, c in packed) for packed in base._moduli)
            self._moduli = (modulus, *older)
        self.is_rationals = not parameters and base is None
        self.ring: Any = UnivariateRing() if self.is_rationals else MultivariateRing(len(parameters), self._moduli)
        self.degree: int = 1 if base is None else max(monomial[1] for monomial, _ in modulus)
        """The degree over `base`."""
        self.zero, self.one = self(0), self(1)
        self.x = RationalFunction(self, self.ring.x, self.ring.one)

    def __reduce__(self) -> tuple[Any, ...]:
        return _interned, (self.parameters, self.base, self._modulus)

    def __repr__(self) -> str:
        if self.base is not None:
            return f"{self.base}[α{len(self._moduli)}: {self.format(self.ring.moduli[0])}]"
        return f"Q({', '.join(self.parameters)})" if self.parameters else "Q"

    def format(self, raw: Raw) -> str:
        if self.is_rationals:
            raw = _X_ALONE.from_univariate(raw, 0)
        return _GENERATOR.sub(lambda m: self.parameters[int(m[2])] if m[1] == "p" else f"α{m[2]}", str(raw))

    def __call__(self, value: Any) -> Constant:
        """Convert a number, or a value of a subfield that is free of x, to a constant."""
        if self.is_rationals and isinstance(value, NUMBERS):
            return fmpq(value)
        if type(value) is FieldElement and value.field is self:
            return value
        top, bottom = self.raw(value)
        if not isinstance(value, (FieldElement, *NUMBERS)) and max(self.ring.degree(top), self.ring.degree(bottom)) > 0:
            raise ValueError(f"{value} is not constant")
        return top[0] if self.is_rationals else FieldElement(self, top, bottom)

    def polynomial(self, value: Any) -> Polynomial:
        """Convert a list of coefficients, from degree 0 upward, or a polynomial over a subfield."""
        if isinstance(value, list | tuple):
            if self.is_rationals:
                return fmpq_poly(list(value))
            top, bottom = self.ring.zero, self.ring.one
            for above, below in map(self.raw, reversed(value)):
                if below == bottom:
                    top = top * self.ring.x + above
                else:
                    common = bottom.gcd(below)
                    extra = below / common
                    top, bottom = top * extra * self.ring.x + above * (bottom / common), bottom * extra
            return FieldPolynomial.reduced(self, top, bottom)
        if type(value) is FieldPolynomial and value.field is self:
            return value
        top, bottom = self.raw(value)
        if not bottom.is_one() and self.ring.degree(bottom) > 0:
            raise ValueError(f"{value} is not a polynomial")
        return top if self.is_rationals else FieldPolynomial(self, top, bottom)

    def function(self, value: Any, denominator: Any = None) -> RationalFunction:
        """Convert a number, constant, polynomial or function over a subfield, or a quotient of two."""
        if type(value) is not RationalFunction or value.field is not self:
            value = RationalFunction(self, *self.raw(value))
        return value if denominator is None else value / self.function(denominator)

    def parameter(self, name: str) -> Constant:
        return FieldElement(self, self.ring.gens[1 + len(self._moduli) + self.parameters.index(name)], self.ring.one)

    def raw(self, value: Any) -> tuple[Raw, Raw]:
        """Return the raw numerator and denominator of a value of this field or a subfield."""
        if not isinstance(value, Quotient):
            if isinstance(value, fmpq_poly):
                return self._lift(value, QQ), self.ring.one
            if isinstance(value, NUMBERS):
                return self.ring.number(value), self.ring.one
            raise TypeError(f"{value!r} is no exact value")
        if value.field is self:
            return value.top, value.bottom
        if not self.contains(value.field):
            raise ValueError(f"{value.field} is not a subfield of {self}")
        bottom = self.ring.one if value.bottom.is_one() else self._lift(value.bottom, value.field)
        return self._lift(value.top, value.field), bottom

    def _lift(self, raw: Raw, source: Field) -> Raw:
        if source.is_rationals:
            return raw if self.is_rationals else self.ring.from_univariate(raw, 0)
        if raw.is_constant():
            return self.ring.number(raw.leading_coefficient() if raw else 0)
        gens, first = self.ring.gens, 1 + len(self._moduli)
        parameters = (gens[first + self.parameters.index(name)] for name in source.parameters)
        return raw.compose(gens[0], *gens[first - len(source._moduli) : first], *parameters, ctx=self.ring.context)

    def tower(self) -> list[Field]:
        """Return the chain of fields that ends in this one, from Q(parameters) upward."""
        return [self] if self.base is None else [*self.base.tower(), self]

    def contains(self, other: Field) -> bool:
        """Return whether the values of `other` are values of this field, as they are written."""
        if other is self or other is self.base or other.is_rationals:
            return True
        if not set(other.parameters) <= set(self.parameters):
            return False
        return other.with_parameters(self.parameters) in self.tower()

    def with_parameters(self, names: Iterable[str]) -> Field:
        """Return the same tower over more parameters."""
        names = tuple(sorted({*names, *self.parameters}))
        if names == self.parameters:
            return self
        if self.base is None:
            return parameter_field(names)
        base = self.base.with_parameters(names)
        return base._adjoin(base.polynomial(self.minimal_polynomial))

    def join(self, other: Field) -> Field:
        """Return a field that contains both; one tower must continue the other."""
        if other is self or other.is_rationals or other is self.base:
            return self
        if self.is_rationals or self is other.base:
            return other
        for large, small in ((self, other), (other, self)):
            if (large := large.with_parameters(small.parameters)).contains(small):
                return large
        raise ValueError(f"neither of {self} and {other} extends the other")

    def degree_over(self, subfield: Field) -> int:
        return 1 if self is subfield or self.base is None else self.degree * self.base.degree_over(subfield)

    def as_rational(self, value: Constant) -> fmpq | None:
        """Return the constant as a rational number, if it is one."""
        if isinstance(value, NUMBERS):
            return fmpq(value)
        if value.top.is_constant() and value.bottom.is_one():
            return value.top.leading_coefficient() if value else fmpq(0)
        return None

    def as_integer(self, value: Constant) -> int | None:
        rational = self.as_rational(value)
        return int(rational.p) if rational is not None and rational.q == 1 else None

    def rational_part(self, value: Constant) -> fmpq:
        """Return a rational r(value) with r(value + q) = r(value) + q, which names classes modulo Z or Q."""
        if isinstance(value, NUMBERS):
            return fmpq(value)
        return (value.top // value.bottom)[(0,) * len(value.field.ring.gens)]

    def extend(self, polynomial: Polynomial) -> tuple[Field, Constant]:
        """Return a field generated by a root of an irreducible polynomial, and the root.

        The generator of a quadratic extension is the square root of a discriminant freed of evident squares.

        >>> QQ.extend(QQ.polynomial([1, 1, 1]))
        (Q[α1: α1^2 + 3], 1/2*α1 - 1/2)
        """
        p = self.polynomial(polynomial)
        if (lead := p.leading_coefficient()) != 1:
            p /= lead
        if p.degree() == 1:
            return self, -p[0]
        if p.degree() == 2:
            outside, inside = self._split_square(p[1] ** 2 / 4 - p[0])
            field = self._adjoin(self.polynomial([-inside, 0, 1]))
            return field, field.generator * outside - p[1] / 2
        if self.is_rationals or p.bottom.is_one():
            field = self._adjoin(p)
            return field, field.generator
        scale = self.one  # the least whose k-th power clears the coefficient k places below the top
        for k, coefficient in enumerate(reversed(p.coeffs())):
            for factor, power in (coefficient * scale**k).bottom.factor_squarefree()[1]:
                scale *= FieldElement(self, factor, self.ring.one) ** -(-power // k)
        field = self._adjoin(evaluate(p, self.polynomial([0, 1 / scale])) * scale ** p.degree())
        return field, field.generator / scale

    def _split_square(self, value: Constant) -> tuple[Constant, Constant]:
        """Write the value as u^2 v, with v free of denominators."""
        if self.is_rationals:
            return _split_rational_square(value)
        content, factors = (value.top * value.bottom).factor_squarefree()
        outside, inside = map(self.ring.number, _split_rational_square(content))
        for factor, power in factors:
            outside, inside = outside * factor ** (power // 2), inside * factor ** (power % 2)
        reduce = self.ring.reduce
        return FieldElement.reduced(self, reduce(outside), value.bottom), FieldElement(
            self, reduce(inside), self.ring.one
        )

    def _adjoin(self, monic: Polynomial) -> Field:
        packed = _X_ALONE.pack(_X_ALONE.from_univariate(monic, 0)) if self.is_rationals else self.ring.pack(monic.top)
        return _interned(self.parameters, self, tuple(((0, *monomial), c) for monomial, c in packed))

    @property
    def generator(self) -> Constant:
        """The element that generates an extension over its base."""
        return FieldElement(self, self.ring.gens[1], self.ring.one)

    @cached_property
    def minimal_polynomial(self) -> Polynomial:
        """The minimal polynomial of the generator over the base."""
        assert self.base is not None
        parts = self.ring.split(self.ring.moduli[0], 1)
        return self.base.polynomial([self._lower(FieldElement, part, self.ring.one) for part in parts])

    def _lower(self, kind: type[Quotient], top: Raw, bottom: Raw) -> Any:
        """Return top/bottom, both free of the generator, as a value over the base."""
        base = self.base
        assert base is not None
        if not base.is_rationals:
            x, *others = base.ring.gens
            images, context = (x, base.ring.zero, *others), base.ring.context
            top, bottom = (base.ring.one if p.is_one() else p.compose(*images, ctx=context) for p in (top, bottom))
            return kind.reduced(base, top, bottom)
        if kind is FieldElement:
            return top[0, 0]
        top = self.ring.univariate(top, 0)
        return top if kind is FieldPolynomial else RationalFunction.reduced(base, top, self.ring.univariate(bottom, 0))

    def components(self, value: Quotient) -> list[Any]:
        """Return the coordinates over the base of a constant, polynomial or function, in powers of the generator."""
        top, bottom = self.raw(value)
        parts = self.ring.split(top, 1)
        parts += [self.ring.zero] * (self.degree - len(parts))
        return [self._lower(type(value), part, bottom) for part in parts]

    def descend(self, value: Any, subfield: Field) -> Any:
        """Return the value as one over a field of the tower, or None if it does not lie there."""
        if self is subfield:
            return value
        assert self.base is not None
        if value.top.degrees()[1] > 0:
            return None
        return self.base.descend(self._lower(type(value), value.top, value.bottom), subfield)

    def trace(self, value: Any, subfield: Field) -> Any:
        """Return the sum of the conjugates over a field of the tower."""
        if self is subfield:
            return value
        assert self.base is not None
        return self.base.trace(self._lower(type(value), self.ring.trace(value.top), value.bottom), subfield)

    def norm(self, value: Any, subfield: Field) -> Any:
        """Return the product of the conjugates over a field of the tower."""
        if self is subfield:
            return value
        assert self.base is not None
        top = self.ring.reduce(self.ring.moduli[0].resultant(value.top, 1)) if value else value.top
        return self.base.norm(self._lower(type(value), top, value.bottom**self.degree), subfield)


def _split_rational_square(value: fmpq) -> tuple[fmpq, fmpq]:
    """Write a rational as u^2 v with v an integer; a square of large primes may stay in v."""
    whole = value.p * value.q
    outside = fmpz(1)
    for factor, power in abs(whole).factor_smooth(20):
        outside *= factor ** (power // 2)
    return fmpq(outside, value.q), fmpq(whole // outside**2)


_X_ALONE = MultivariateRing(0)
_fields: WeakValueDictionary[Any, Field] = WeakValueDictionary()


def _interned(parameters: tuple[str, ...], base: Field | None, modulus: Packed) -> Field:
    key = (parameters, base, tuple((monomial, int(c.p), int(c.q)) for monomial, c in modulus))
    if (field := _fields.get(key)) is None:
        field = _fields.setdefault(key, Field(parameters, base, modulus))
    return field


def parameter_field(names: Iterable[str]) -> Field:
    """Return Q(names), the names being independent transcendentals."""
    return _interned(tuple(sorted(set(names))), None, ())


QQ = parameter_field(())


def field_of(value: Any) -> Field:
    """Return the field over which a number, constant, polynomial or function is written."""
    return value.field if isinstance(value, Quotient) else QQ


def common_field(values: Sequence[Any]) -> Field:
    """Return a field over which all the values can be written."""
    field = QQ
    for other in dict.fromkeys(map(field_of, values)):
        field = field.join(other)
    return field
