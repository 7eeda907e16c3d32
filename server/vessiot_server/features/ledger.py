"""The verdicts on a document that is being edited. An edit takes time only for those near it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from vessiot_grammar.source import Span
from vessiot_server.features.claims import Verdict

_PAGE = 32


@dataclass
class _Page:
    """Verdicts in their order, whose spans all lie between `start` and `end` once they are moved by `shift`."""

    verdicts: list[Verdict]
    start: int
    end: int
    has_warning: bool
    shift: int = 0

    def settled(self) -> list[Verdict]:
        if self.shift:
            self.verdicts, self.shift = [_moved(verdict, -1, self.shift) for verdict in self.verdicts], 0
        return self.verdicts


def _pages(verdicts: list[Verdict]) -> Iterator[_Page]:
    for k in range(0, len(verdicts), _PAGE):
        some = verdicts[k : k + _PAGE]
        offsets = [offset for verdict in some for span in _spans(verdict) for offset in (span.start, span.end)]
        yield _Page(some, min(offsets), max(offsets), not all(verdict.is_true for verdict in some))


class Ledger:
    """Verdicts in the order of the text.

    >>> ledger = Ledger()
    >>> ledger.enter(Span(0, 30), [Verdict(Span(k, k + 5), False, "solution", "") for k in (0, 10, 20)])
    True
    >>> ledger.follow(Span(12, 14), 0)
    >>> [verdict.span.start for verdict in ledger.warnings()]
    [0, 18]
    """

    def __init__(self) -> None:
        self._pages: list[_Page] = []

    def follow(self, replaced: Span, length: int) -> None:
        """Move the verdicts after a span is replaced by so many characters.

        One whose claim or equation was touched no longer stands. The others do, until they are checked again.
        """
        shift, pages = length - (replaced.end - replaced.start), list[_Page]()
        for page in self._pages:
            if page.start > replaced.end:
                page.start, page.end, page.shift = page.start + shift, page.end + shift, page.shift + shift
            elif page.end >= replaced.start:
                standing = (v for v in page.settled() if not any(span.overlaps(replaced) for span in _spans(v)))
                pages += _pages([_moved(verdict, replaced.end, shift) for verdict in standing])
                continue
            pages.append(page)
        self._pages = pages

    def enter(self, part: Span, fresh: Iterable[Verdict]) -> bool:
        """Put verdicts in place of those whose claims start in a part, and say whether that changed anything."""
        before = [page for page in self._pages if page.verdicts[-1].span.start + page.shift < part.start]
        after = [page for page in self._pages if page.verdicts[0].span.start + page.shift >= part.end]
        # The page before is taken along, so that pages fill up.
        first, last = max(len(before) - 1, 0), len(self._pages) - len(after)
        old = [verdict for page in self._pages[first:last] for verdict in page.settled()]
        others = (verdict for verdict in old if not part.start <= verdict.span.start < part.end)
        new = sorted([*others, *fresh], key=lambda verdict: verdict.span)
        self._pages[first:last] = _pages(new)
        return new != old

    def warnings(self) -> list[Verdict]:
        """Return the verdicts on the false claims."""
        pages = (page for page in self._pages if page.has_warning)
        return [_moved(v, -1, page.shift) for page in pages for v in page.verdicts if not v.is_true]

    def confirmations(self, span: Span) -> list[Verdict]:
        """Return the verdicts on the true claims that end in a span."""
        pages = (page for page in self._pages if page.start <= span.end and page.end >= span.start)
        return [v for page in pages for v in page.settled() if v.is_true and span.contains(v.span.end)]


def _spans(verdict: Verdict) -> list[Span]:
    return [verdict.span, *([verdict.equation] if verdict.equation else []), *(fix.span for fix in verdict.fixes)]


def _moved(verdict: Verdict, after: int, shift: int) -> Verdict:
    """Shift those spans of a verdict that start after an offset."""

    def moved(span: Span) -> Span:
        return span.shifted(shift) if span.start > after else span

    if not shift or all(span.start <= after for span in _spans(verdict)):
        return verdict
    return replace(
        verdict,
        span=moved(verdict.span),
        equation=verdict.equation and moved(verdict.equation),
        fixes=tuple(replace(fix, span=moved(fix.span)) for fix in verdict.fixes),
    )
