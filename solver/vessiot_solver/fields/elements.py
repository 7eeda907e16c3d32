"""Constants, polynomials and rational functions, as canonical quotients of raw polynomials.

Over Q a constant is an `fmpq` and a polynomial an `fmpq_poly`. Over the other fields, `FieldElement` and
`FieldPolynomial` offer the same methods, so an algorithm is written once. All of them mix with integers, with each
other and with the values of a subfield.
"""

from __future__ import annotations

from typing import Any, ClassVar, Self, TypeAlias

from flint import fmpq, fmpq_poly, fmpz

from vessiot_solver.budget import checkpoint
from vessiot_solver.fields.ring import Packed, Raw

Constant: TypeAlias = Any
"""An `fmpq` or a `FieldElement`."""

Polynomial: TypeAlias = Any
"""An `fmpq_poly` or a `FieldPolynomial`."""

NUMBERS = (int, fmpq, fmpz)


class Quotient:
    """top/bottom in lowest terms, with `bottom` monic and free of algebraic generators."""

    __slots__ = ("_degree", "_parts", "bottom", "field", "top")
    rank: ClassVar[int]
    """A sum or product has the class of the operand of higher rank."""

    def __init__(self, field: Any, top: Raw, bottom: Raw) -> None:
        self.field, self.top, self.bottom = field, top, bottom
        self._parts: Any = None
        self._degree: int | None = None

    @classmethod
    def reduced(cls, field: Any, top: Raw, bottom: Raw) -> Self:
        """Build from a pair that may have a common factor."""
        if not bottom.is_one():
            if top.is_zero():
                return cls(field, top, field.ring.one)
            if not (top.is_constant() or bottom.is_constant() or (common := top.gcd(bottom)).is_one()):
                top, bottom = top / common, bottom / common
            lead = bottom.leading_coefficient()
            if lead != 1:
                top, bottom = top / lead, bottom / lead
        return cls(field, top, bottom)

    def _align(self, other: Any) -> Any:
        """Return the class of the result and both operands over one field, or None."""
        field = self.field
        if isinstance(other, Quotient):
            kind = type(self) if self.rank >= other.rank else type(other)
            if other.field is field:
                return kind, self, other
            field = field.join(other.field)
        elif isinstance(other, NUMBERS):
            return type(self), self, type(self)(field, field.ring.number(other), field.ring.one)
        elif isinstance(other, fmpq_poly):
            kind = type(self) if self.rank else FieldPolynomial
        else:
            return None
        own = self if field is self.field and kind is type(self) else kind(field, *field.raw(self))
        return kind, own, kind(field, *field.raw(other))

    def __add__(self, other: Any) -> Any:
        if (kind := type(self)) is type(other) and other.field is self.field:
            a, b = self, other
        elif isinstance(other, NUMBERS):
            return kind(self.field, self.top + self.bottom * other, self.bottom) if other else self
        elif (aligned := self._align(other)) is None:
            return NotImplemented
        else:
            kind, a, b = aligned
        if b.top.is_zero():
            return kind(a.field, a.top, a.bottom)
        if a.top.is_zero():
            return kind(a.field, b.top, b.bottom)
        if b.bottom.is_one():
            return kind(a.field, a.top + (b.top if a.bottom.is_one() else b.top * a.bottom), a.bottom)
        if a.bottom == b.bottom:
            return kind.reduced(a.field, a.top + b.top, a.bottom)
        if a.bottom.is_one():
            return kind(a.field, a.top * b.bottom + b.top, b.bottom)
        common = a.bottom.gcd(b.bottom)
        if common.is_one():
            return kind(a.field, a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom)
        left, right = a.bottom / common, b.bottom / common
        top = a.top * right + b.top * left
        common = top.gcd(common)
        return kind(a.field, top / common, left * (b.bottom / common))

    __radd__ = __add__

    def __neg__(self) -> Self:
        return type(self)(self.field, -self.top, self.bottom)

    def __sub__(self, other: Any) -> Any:
        return self + -other if isinstance(other, _OPERANDS) else NotImplemented

    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Any:
        if (kind := type(self)) is type(other) and other.field is self.field:
            a, b = self, other
        elif isinstance(other, NUMBERS):
            if other == 1:
                return self
            return kind(self.field, self.top * other, self.bottom if other else self.field.ring.one)
        elif (aligned := self._align(other)) is None:
            return NotImplemented
        else:
            kind, a, b = aligned
        ring = a.field.ring
        top = ring.reduce(a.top * b.top) if ring.moduli else a.top * b.top
        if b.bottom.is_one():
            a, b = b, a
        if a.bottom.is_one():
            is_reduced = b.bottom.is_one() or (a.top.is_constant() and not top.is_zero())
            return kind(a.field, top, b.bottom) if is_reduced else kind.reduced(a.field, top, b.bottom)
        return kind.reduced(a.field, top, a.bottom * b.bottom)

    __rmul__ = __mul__

    def inverse(self) -> Any:
        if self.top.is_zero():
            raise ZeroDivisionError("division by zero")
        if self.top.is_one() and self.bottom.is_one():
            return self
        if not self.field.ring.is_algebraic(self.top):
            lead = self.top.leading_coefficient()
            return type(self)(self.field, self.bottom / lead, self.top / lead)
        cofactor, norm = self.field.ring.rationalise(self.top)
        return type(self).reduced(self.field, self.bottom * cofactor, norm)

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, NUMBERS):
            return self * (1 / fmpq(other))
        if isinstance(other, fmpq_poly | FieldPolynomial):
            other = RationalFunction(self.field, *self.field.raw(other))
        return self * other.inverse() if isinstance(other, Quotient) else NotImplemented

    def __rtruediv__(self, other: Any) -> Any:
        return self.inverse().__mul__(other)

    def __pow__(self, exponent: int) -> Any:
        exponent, ring = int(exponent), self.field.ring
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent == 1:
            return self
        if exponent == 0 or not ring.is_algebraic(self.top):
            return type(self)(self.field, self.top**exponent, self.bottom**exponent)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def is_zero(self) -> bool:
        return self.top.is_zero()

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: object) -> bool:
        if type(other) is int and other in (0, 1):
            return self.top.is_one() and self.bottom.is_one() if other else self.top.is_zero()
        if (aligned := self._align(other)) is None:
            return NotImplemented
        return aligned[1].top == aligned[2].top and aligned[1].bottom == aligned[2].bottom

    def __hash__(self) -> int:
        """Hash within one field: lift values to a common field before using them as keys."""
        if self.top.is_constant() and self.bottom.is_one():
            return hash(self.top.leading_coefficient() if self else 0)
        return hash((str(self.top), str(self.bottom)))

    def __reduce__(self) -> tuple[Any, ...]:
        ring = self.field.ring
        return _unpickle, (type(self), self.field, ring.pack(self.top), ring.pack(self.bottom))

    def __repr__(self) -> str:
        top, bottom = self.field.format(self.top), self.field.format(self.bottom)
        if bottom == "1":
            return top
        return "/".join(f"({s})" if any(c in s for c in marks) else s for s, marks in ((top, " /"), (bottom, " *")))


_OPERANDS = (Quotient, fmpq_poly, *NUMBERS)


def _unpickle(kind: type[Quotient], field: Any, top: Packed, bottom: Packed) -> Quotient:
    return kind(field, field.ring.unpack(top), field.ring.unpack(bottom))


class FieldElement(Quotient):
    """A constant of a field other than Q."""

    __slots__ = ()
    rank = 0


class FieldPolynomial(Quotient):
    """A polynomial over a field other than Q, with the methods of `fmpq_poly` that the solver uses."""

    __slots__ = ()
    rank = 1

    def degree(self) -> int:
        if self._degree is None:
            self._degree = self.field.ring.degree(self.top)
        return self._degree

    def is_one(self) -> bool:
        return self.top.is_one() and self.bottom.is_one()

    def coeffs(self) -> list[FieldElement]:
        if self._parts is None:
            parts = self.field.ring.split(self.top, 0)
            self._parts = [FieldElement.reduced(self.field, part, self.bottom) for part in parts]
        return list(self._parts)

    def __getitem__(self, power: int) -> FieldElement:
        if power < 0:
            return self.field.zero
        if self._parts is not None:
            return self._parts[power] if power < len(self._parts) else self.field.zero
        x = self.field.ring.x
        return FieldElement.reduced(self.field, (self.top // x**power if power else self.top) % x, self.bottom)

    def leading_coefficient(self) -> FieldElement:
        return self[self.degree()]

    def derivative(self) -> FieldPolynomial:
        return self.reduced(self.field, self.top.derivative(0), self.bottom)

    def integral(self) -> FieldPolynomial:
        return self.reduced(self.field, self.top.integral(0), self.bottom)

    def left_shift(self, places: int) -> FieldPolynomial:
        return FieldPolynomial(self.field, self.top * self.field.ring.x**places, self.bottom) if places else self

    def right_shift(self, places: int) -> FieldPolynomial:
        return self.reduced(self.field, self.top // self.field.ring.x**places, self.bottom) if places else self

    def truncate(self, length: int) -> FieldPolynomial:
        return self.reduced(self.field, self.top % self.field.ring.x**length, self.bottom)

    def __call__(self, value: Any) -> Any:
        if isinstance(value, NUMBERS):
            return FieldElement.reduced(self.field, self.top.subs({0: value}), self.bottom)
        result = value * 0
        for coefficient in reversed(self.coeffs() or [self.field.zero]):
            result = result * value + coefficient
        return result

    def inverse(self) -> RationalFunction:
        return RationalFunction(self.field, self.top, self.bottom).inverse()

    def __truediv__(self, other: Any) -> Any:
        """Divide; by a polynomial, the division must be exact, as for `fmpq_poly`."""
        if not isinstance(other, fmpq_poly | FieldPolynomial):
            return super().__truediv__(other)
        quotient, remainder = divmod(self, other)
        if remainder:
            raise ArithmeticError("the division is not exact")
        return quotient

    def __divmod__(self, other: Any) -> tuple[FieldPolynomial, FieldPolynomial]:
        """Divide with remainder: after scaling for pseudo-division, flint's multivariate division does it."""
        _, a, b = self._align(other)
        field, ring = a.field, a.field.ring
        if b.top.is_one() and b.bottom.is_one():
            return FieldPolynomial(field, a.top, a.bottom), FieldPolynomial(field, ring.zero, ring.one)
        divisor = FieldPolynomial(field, b.top, b.bottom)
        if divisor.bottom.is_one() and divisor and not any(divisor.top.monomial(0)[1:]):
            quotient, remainder = ring.divide(a.top, divisor.top)  # the leading coefficient is rational
            return self.reduced(field, quotient, a.bottom), self.reduced(field, remainder, a.bottom)
        unit = divisor.leading_coefficient().inverse()
        divisor *= unit
        scale = divisor.bottom ** max(0, a.degree() - divisor.degree() + 1)
        quotient, remainder = ring.divide(a.top * scale, divisor.top)
        bottom = a.bottom * scale
        return (
            self.reduced(field, quotient * divisor.bottom, bottom) * unit,
            self.reduced(field, remainder, bottom),
        )

    def __floordiv__(self, other: Any) -> FieldPolynomial:
        return divmod(self, other)[0]

    def __mod__(self, other: Any) -> FieldPolynomial:
        return divmod(self, other)[1]

    def _monic(self) -> FieldPolynomial:
        return self / self.leading_coefficient() if self else self

    def gcd(self, other: Polynomial) -> FieldPolynomial:
        """Return the monic greatest common divisor."""
        _, a, b = self._align(other)
        ring = a.field.ring
        if not (ring.is_algebraic(a.top) or ring.is_algebraic(b.top)):
            return FieldPolynomial(a.field, a.top.gcd(b.top), ring.one)._monic()
        if not a.field.parameters or min(a.degree(), b.degree()) < 3:
            return _euclid(a, b)
        # Euclid's remainders swell with parameters: start from the gcd of the norms, which flint finds.
        multiple = ring.rationalise(a.top)[1].gcd(ring.rationalise(b.top)[1])
        return _euclid(b, _euclid(a, FieldPolynomial(a.field, multiple, ring.one)))

    def xgcd(self, other: Polynomial) -> tuple[FieldPolynomial, FieldPolynomial, FieldPolynomial]:
        """Return g, s and t with s * self + t * other = g, the monic gcd."""
        _, a, b = self._align(other)
        zero = a * 0
        old, new = (a, zero + 1, zero), (b, zero, zero + 1)
        while new[0]:
            checkpoint()
            quotient, remainder = divmod(old[0], new[0])
            old, new = new, (remainder, old[1] - quotient * new[1], old[2] - quotient * new[2])
        unit = old[0].leading_coefficient().inverse() if old[0] else 1
        return old[0] * unit, old[1] * unit, old[2] * unit


def _euclid(a: FieldPolynomial, b: FieldPolynomial) -> FieldPolynomial:
    while b:
        checkpoint()
        b = b._monic()
        a, b = b, a % b
    return a._monic()


class RationalFunction(Quotient):
    """An element of K(x). Get one from `Field.x` or `Field.function`."""

    __slots__ = ()
    rank = 2

    def _fraction(self) -> tuple[Polynomial, Polynomial]:
        field, ring = self.field, self.field.ring
        if isinstance(self.top, fmpq_poly):
            return self.top, self.bottom
        if self._parts is None and self.is_polynomial():
            self._parts = FieldPolynomial(field, self.top, self.bottom), FieldPolynomial(field, ring.one, ring.one)
        if self._parts is None:
            top, bottom = FieldPolynomial(field, self.top, ring.one), FieldPolynomial(field, self.bottom, ring.one)
            if ring.is_algebraic(self.top):
                common = bottom.gcd(top)
                if common.degree() > 0:
                    top, bottom = top // common, bottom // common
            unit = bottom.leading_coefficient().inverse()
            self._parts = (top, bottom) if unit == 1 else (top * unit, bottom * unit)
        return self._parts

    @property
    def numerator(self) -> Polynomial:
        return self._fraction()[0]

    @property
    def denominator(self) -> Polynomial:
        """The monic denominator over K."""
        return self._fraction()[1]

    def degree(self) -> int:
        """Return the order of growth at infinity; the function must not be zero."""
        return self.field.ring.degree(self.top) - self.field.ring.degree(self.bottom)

    def is_polynomial(self) -> bool:
        return self.bottom.is_one() or self.field.ring.degree(self.bottom) == 0

    def is_constant(self) -> bool:
        return self.is_polynomial() and self.field.ring.degree(self.top) <= 0

    def derivative(self) -> RationalFunction:
        derive = self.field.ring.derive
        if self.bottom.is_one():
            return RationalFunction(self.field, derive(self.top), self.bottom)
        slope = derive(self.bottom)
        common = self.bottom.gcd(slope)
        radical = self.bottom / common
        return self.reduced(self.field, derive(self.top) * radical - self.top * (slope / common), self.bottom * radical)

    def __call__(self, value: Any) -> Any:
        """Evaluate at a constant, or compose with a rational function."""
        return evaluate(self.numerator, value) / evaluate(self.denominator, value)


def evaluate(polynomial: Polynomial, value: Any) -> Any:
    """Evaluate at a constant, a polynomial or a rational function, over any field that holds the coefficients."""
    if isinstance(polynomial, FieldPolynomial) or not isinstance(value, Quotient):
        return polynomial(value)
    result = value * 0
    for coefficient in reversed(polynomial.coeffs()):
        result = result * value + coefficient
    return result
