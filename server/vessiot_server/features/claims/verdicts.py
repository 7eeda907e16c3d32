"""Judgements at their places in a document."""

from __future__ import annotations

import re
from dataclasses import dataclass

from vessiot_grammar import Document
from vessiot_grammar.claims import Claim, find_claims
from vessiot_grammar.documents.rope import Rope
from vessiot_grammar.source import Span
from vessiot_server.features.claims.judging import Judgement, judge
from vessiot_solver.budget import time_left, time_limit


@dataclass(frozen=True)
class Fix:
    """A quick fix: `text` replaces `span`. It has been checked to make the claim true."""

    title: str
    span: Span
    text: str


@dataclass(frozen=True)
class Verdict:
    """A true claim, shown by a ✓ at the end of `span`, or a false one, shown by a warning on it."""

    span: Span
    is_true: bool
    code: str
    """The kind of claim: `solution`, `general-solution`, `initial-value`, `antiderivative` or `operator-identity`."""
    message: str
    equation: Span | None = None
    fixes: tuple[Fix, ...] = ()


def place(claim: Claim, judgement: Judgement | None, text: str | Rope) -> Verdict | None:
    """Return the verdict on a claim of `text`, or None if there is no judgement."""
    if judgement is None:
        return None
    fixes = []
    if judgement.reorder and claim.factors:
        first, second = claim.factors
        exchanged = text[second.start : second.end] + text[first.end : second.start] + text[first.start : first.end]
        fixes.append(Fix("Exchange the two factors", Span(first.start, second.end), exchanged))
    if judgement.replacement and (value := claim.value):
        title, latex = judgement.replacement
        follows_command = re.search(r"\\[a-zA-Z]+$", text[max(value.start - 30, 0) : value.start]) is not None
        fixes.append(Fix(title, value, " " * follows_command + latex))
    return Verdict(claim.span, judgement.is_true, claim.content.kind, judgement.message, claim.equation, tuple(fixes))


def check_document(document: Document) -> list[Verdict]:
    """Return the verdicts on all the claims of a document. No claim may take more than half of the time left."""
    verdicts = []
    for claim in find_claims(document):
        with time_limit(time_left() / 2):
            verdicts.append(place(claim, judge(claim.content), document.text))
    return [verdict for verdict in verdicts if verdict is not None]
