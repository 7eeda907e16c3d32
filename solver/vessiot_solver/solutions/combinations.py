"""The choices of one exponent at each place that Fuchs's relation allows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import isqrt, prod

from vessiot_solver.budget import checkpoint
from vessiot_solver.fields import Constant, Field


def admissible_choices(field: Field, exponents: Sequence[Sequence[Constant]]) -> Iterator[tuple[tuple[int, ...], int]]:
    """Yield each choice of one constant from every list whose sum is -N for an integer N >= 0, with that N.

    The search meets in the middle: a table gives the least sum that the later lists reach in each class modulo Z.

    >>> from vessiot_solver.fields import QQ
    >>> list(admissible_choices(QQ, [[QQ(0), QQ(1) / 2], [QQ(1), QQ(-5) / 2]]))
    [((1, 1), 2)]
    """

    def split(value: Constant) -> tuple[Constant, int]:
        whole = int(field.rational_part(value).floor())
        return value - whole, whole

    size_limit = max(256, min(isqrt(prod(map(len, exponents))) * 4, 200_000))
    least: dict[int, dict[Constant, int]] = {len(exponents): {field.zero: 0}}
    for level in reversed(range(len(exponents))):
        if len(least[level + 1]) * len(exponents[level]) > size_limit:
            break
        table = least[level] = {}
        for rest, whole in least[level + 1].items():
            checkpoint()
            for value in exponents[level]:
                key, carry = split(rest + value)
                table[key] = min(table.get(key, whole + carry), whole + carry)

    def search(choice: tuple[int, ...], total: Constant) -> Iterator[tuple[tuple[int, ...], int]]:
        checkpoint()
        if (table := least.get(len(choice))) is not None:
            key, room = split(-total)
            if table.get(key, room + 1) > room:
                return
            if len(choice) == len(exponents):
                yield choice, room
                return
        for index, value in enumerate(exponents[len(choice)]):
            yield from search((*choice, index), total + value)

    return search((), field.zero)
