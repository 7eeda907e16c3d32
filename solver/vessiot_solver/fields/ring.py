"""The flint polynomial ring that carries a field of constants and its functions.

For K = Q(p1, ..., pm)(a1)...(ak), everything in K(x) is a quotient of two *raw* polynomials of
Q[x, ak, ..., a1, p1, ..., pm], ordered lexicographically. Each minimal polynomial is monic in its generator, so
flint's remainder gives a normal form. Denominators are kept free of the generators, so flint's gcd makes a quotient
canonical. For K = Q the raw polynomials are `fmpq_poly`.
"""

from __future__ import annotations

from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

Raw: TypeAlias = Any
"""An `fmpq_poly` or an `fmpq_mpoly`, as the ring has it."""

Packed: TypeAlias = tuple[tuple[Any, ...], ...]


class UnivariateRing:
    """Q[x]."""

    moduli: tuple[Raw, ...] = ()

    def __init__(self) -> None:
        self.x, self.one, self.zero = fmpq_poly([0, 1]), fmpq_poly([1]), fmpq_poly([])

    def number(self, value: Any) -> Raw:
        return fmpq_poly([value])

    def reduce(self, raw: Raw) -> Raw:
        return raw

    def derive(self, raw: Raw) -> Raw:
        return raw.derivative()

    def degree(self, raw: Raw) -> int:
        return raw.degree()

    def is_algebraic(self, raw: Raw) -> bool:
        return False

    def rationalise(self, raw: Raw) -> tuple[Raw, Raw]:
        return self.one, raw

    def pack(self, raw: Raw) -> Packed:
        return (tuple(raw.coeffs()),)

    def unpack(self, packed: Packed) -> Raw:
        return fmpq_poly(list(packed[0]))


class MultivariateRing:
    """Q[x, generators, parameters] modulo the minimal polynomials, the newest generator first."""

    def __init__(self, parameters: int, moduli: tuple[Packed, ...] = ()) -> None:
        names = ("x", *(f"a{i}" for i in range(len(moduli), 0, -1)), *(f"p{i}" for i in range(parameters)))
        self.context = fmpq_mpoly_ctx.get(names, "lex")
        self.gens = self.context.gens()
        self.x, self.one, self.zero = self.gens[0], self.context.constant(1), self.context.constant(0)
        self.moduli = tuple(self.unpack(modulus) for modulus in moduli)
        self.degrees = tuple(int(modulus.degrees()[i]) for i, modulus in enumerate(self.moduli, 1))

    def number(self, value: Any) -> Raw:
        return self.zero if not value else self.one if value == 1 else self.context.constant(value)

    def reduce(self, raw: Raw) -> Raw:
        for modulus in () if raw.is_constant() else self.moduli:
            raw %= modulus
        return raw

    def derive(self, raw: Raw) -> Raw:
        return raw.derivative(0)

    def degree(self, raw: Raw) -> int:
        return 0 if raw.is_constant() and raw else int(raw.degrees()[0])

    def is_algebraic(self, raw: Raw) -> bool:
        """Return whether a generator occurs."""
        return bool(self.moduli) and not raw.is_constant() and max(raw.degrees()[1 : len(self.moduli) + 1]) > 0

    def divide(self, raw: Raw, divisor: Raw) -> tuple[Raw, Raw]:
        """Divide in x, where the leading coefficient allows it; a few terms at a time, lest the generators swell."""
        quotient = self.zero
        if self.is_algebraic(divisor):
            for places in range(self.degree(raw) - self.degree(divisor) - 1, 0, -2):
                power = self.x**places
                part, raw = map(self.reduce, divmod(raw, divisor * power))
                quotient += part * power
        part, raw = map(self.reduce, divmod(raw, divisor))
        return quotient + part, raw

    def split(self, raw: Raw, index: int) -> list[Raw]:
        """Return the coefficients in one variable, from degree 0 upward."""
        parts = []
        while not raw.is_zero():
            raw, low = divmod(raw, self.gens[index])
            parts.append(low)
        return parts

    def trace(self, raw: Raw, level: int = 0) -> Raw:
        """Return the trace over one generator a: by Euler's formula, the top coefficient of raw * m'(a)."""
        product = self.reduce(raw * self.moduli[level].derivative(level + 1))
        return product // self.gens[level + 1] ** (self.degrees[level] - 1)

    def rationalise(self, raw: Raw) -> tuple[Raw, Raw]:
        """Return c and raw * c, the latter free of generators."""
        cofactor = self.one
        for level in range(len(self.moduli)):
            if raw.degrees()[level + 1] > 0:
                adjugate = self._adjugate(raw, level)
                cofactor, raw = self.reduce(cofactor * adjugate), self.reduce(raw * adjugate)
        return cofactor, raw

    def _adjugate(self, raw: Raw, level: int) -> Raw:
        """Return a multiple of 1/raw without denominators: by Euclid over Q, else by Faddeev and Le Verrier."""
        index, modulus = level + 1, self.moduli[level]
        if self.degrees[level] > 2 and all(p.degrees()[index] == sum(p.degrees()) for p in (raw, modulus)):
            return self.from_univariate(self.univariate(raw, index).xgcd(self.univariate(modulus, index))[1], index)
        adjugate = self.one
        for k in range(1, self.degrees[level]):
            product = self.reduce(adjugate * raw)
            adjugate = product - self.trace(product, level) / k
        return adjugate

    def univariate(self, raw: Raw, index: int) -> fmpq_poly:
        """Convert a raw polynomial in which one variable alone occurs."""
        coefficients = [fmpq(0)] * (int(raw.degrees()[index]) + 1)
        for monomial, coefficient in raw.terms():
            coefficients[monomial[index]] = coefficient
        return fmpq_poly(coefficients)

    def from_univariate(self, polynomial: fmpq_poly, index: int) -> Raw:
        if polynomial.degree() < 1:
            return self.number(polynomial[0])
        before, after = (0,) * index, (0,) * (len(self.gens) - index - 1)
        return self.context.from_dict({(*before, k, *after): c for k, c in enumerate(polynomial.coeffs()) if c})

    def pack(self, raw: Raw) -> Packed:
        """Return a hashable, picklable copy."""
        return tuple((tuple(map(int, monomial)), coefficient) for monomial, coefficient in raw.terms())

    def unpack(self, packed: Packed) -> Raw:
        return self.context.from_dict({term[0]: term[1] for term in packed})
