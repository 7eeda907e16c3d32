import random
from dataclasses import replace

import pytest

from vessiot_grammar.source import Span
from vessiot_server.features import ledger
from vessiot_server.features.claims import Verdict


def after_edit(verdicts, replaced, length):
    def moved(span):
        return span.shifted(length - replaced.end + replaced.start) if span.start > replaced.end else span

    untouched = (v for v in verdicts if not (v.span.overlaps(replaced) or v.equation.overlaps(replaced)))
    return [replace(v, span=moved(v.span), equation=moved(v.equation)) for v in untouched]


@pytest.mark.parametrize("seed", range(20))
def test_a_ledger_equals_a_list_that_is_moved_at_every_edit(seed, monkeypatch):
    monkeypatch.setattr(ledger, "_PAGE", 3)
    generator, kept, expected = random.Random(seed), ledger.Ledger(), []
    for _ in range(150):
        start = generator.randrange(1000)
        part = Span(start, start + generator.randrange(1, 120))
        if generator.random() < 0.5:
            starts = sorted({generator.randrange(part.start, part.end) for _ in range(generator.randrange(5))})
            equations = [max(k - generator.choice([8, 8, 300, -200]), 0) for k in starts]
            fresh = [
                Verdict(Span(k, k + 4), k % 3 > 0, "solution", "", Span(e, e + 3))
                for k, e in zip(starts, equations, strict=True)
            ]
            others = [v for v in expected if not part.start <= v.span.start < part.end]
            old, expected = expected, sorted(others + fresh, key=lambda v: v.span)
            assert kept.enter(part, fresh) == (expected != old)
        else:
            replaced, length = Span(start, start + generator.randrange(9)), generator.randrange(9)
            kept.follow(replaced, length)
            expected = after_edit(expected, replaced, length)
        assert kept.warnings() == [v for v in expected if not v.is_true]
        assert kept.confirmations(part) == [v for v in expected if v.is_true and part.contains(v.span.end)]
