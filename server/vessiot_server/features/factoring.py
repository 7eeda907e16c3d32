"""The wording of a factorisation, which the section and the action share."""

from __future__ import annotations

from vessiot_grammar.meaning.items import Equation
from vessiot_grammar.writing import Writer
from vessiot_server.features.formulas import written_name
from vessiot_server.features.kinds import Scalar
from vessiot_server.features.solving import parameters_of
from vessiot_server.workers.cache import cached
from vessiot_solver.structure import Factorisation, factor


def factorisation_of(item: Scalar) -> Factorisation:
    """Return factors whose product is the operator just as the author scaled it."""
    return cached(factor, item.operator)


def write_factorisation(writer: Writer, item: Scalar, found: Factorisation) -> str:
    """Write the equation, or the operator, with its factors."""
    if isinstance(item, Equation):
        return writer.applied(found.factors, item.rhs)
    product = writer.product(found.factors)
    return f"{written_name(writer, item.name)} = {product}" if item.name else product


def verdict(item: Scalar, found: Factorisation) -> str:
    """Return the sentence that says what is proved of a factorisation."""
    generic = " for generic values of the parameters" if parameters_of(item) else ""
    if len(found.factors) == 1:
        if found.complete:
            return f"The operator is irreducible{generic}."
        return "Undecided: no factor was found within the limits on time and size, and irreducibility was not proved."
    if found.complete:
        return f"Each factor is irreducible{generic if any(f.order > 1 for f in found.factors) else ''}."
    orders = [str(f.order) for f, proved in zip(found.factors, found.irreducible, strict=True) if not proved]
    if len(orders) == 1:
        return f"Undecided whether a factor of order {orders[0]} splits further."
    return f"Undecided whether factors of orders {', '.join(orders)} split further."
