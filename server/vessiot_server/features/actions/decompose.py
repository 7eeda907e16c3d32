r"""Write an operator as a least common left multiple of right factors whose orders add up to its own.

Before:

    \[ L = x^2 D^2 + x D - 1 \]

After:

    \[ L = x^2 D^2 + x D - 1 \]
    \[
      L = x^2 \operatorname{lclm}(x D - 1, x D + 1)
    \]
"""

from __future__ import annotations

from vessiot_grammar.meaning.items import OperatorItem
from vessiot_grammar.writing import LatexWriter, Writer
from vessiot_server.features.action import Action, Paragraph, Prose
from vessiot_server.features.formulas import display_with_roots, roots_in, written_name
from vessiot_server.features.kinds import Scalar, scalar_order
from vessiot_server.features.settings import Settings
from vessiot_server.features.solving import for_generic_values, parameters_of
from vessiot_server.workers.cache import cached
from vessiot_server.workers.jobs import Declined
from vessiot_solver.operators import Operator
from vessiot_solver.structure import decompose
from vessiot_solver.structure.presentation import shortest_multiple


def write_as_lclm(item: Scalar, settings: Settings) -> list[Paragraph]:
    found, names = cached(decompose, item.operator.primitive()), parameters_of(item)
    if len(found.summands) == 1:
        if not found.complete:
            raise Declined("Undecided: no decomposition was found within the limits on time and size.")
        generic = " for generic values of the parameters" if names else ""
        raise Declined(f"The operator is not an lclm of operators whose orders add up to its own{generic}.")
    summands = [shortest_multiple(summand) for summand in found.summands]
    paragraphs = display_with_roots(
        item.notation, lambda writer: _identity(writer, item, summands), roots_in(item.notation, summands)
    )
    if names:
        paragraphs.append(Prose(f"This holds {for_generic_values(LatexWriter(item.notation), names)}."))
    if not found.complete:
        paragraphs.append(Prose("Whether these operators decompose further is undecided."))
    return paragraphs


def _identity(writer: Writer, item: Scalar, summands: list[Operator]) -> str:
    """An lclm is monic, so the author's leading coefficient stands before it."""
    name = item.name if isinstance(item, OperatorItem) else None
    left = written_name(writer, name) if name else writer.operator(item.operator)
    listed = ", ".join(map(writer.operator, summands))
    listed = rf"\left({listed}\right)" if r"\frac" in listed else f"({listed})"
    lead = item.operator.leading_coefficient
    scale = {"1": "", "-1": "-"}.get(written := writer.expression(lead), f"{written} ")
    if writer.algebraics.to_sympy(lead).is_Add:
        scale = rf"\left({written}\right) " if r"\frac" in written else f"({written}) "
    return rf"{left} = {scale}\operatorname{{lclm}}{listed}"


ACTION = Action("decompose", "Write as an lclm", 21, lambda item: scalar_order(item) > 1, write_as_lclm)
