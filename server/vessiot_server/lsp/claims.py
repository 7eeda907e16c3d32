"""Claims in the editor: a warning with quick fixes for a false one, and a ✓ for a true one.

After an edit the verdicts move with the text, and then the document is checked again, the author's place first.
"""

from __future__ import annotations

import asyncio
import contextlib
import time
from dataclasses import dataclass, field

from lsprotocol import types

from vessiot_grammar.source import Span
from vessiot_server.features.claims import Verdict, find_claims
from vessiot_server.features.far_reading import parts
from vessiot_server.features.ledger import Ledger
from vessiot_server.features.proofreading import verdicts_on
from vessiot_server.lsp.ahead import look_ahead
from vessiot_server.lsp.documents import OpenDocument
from vessiot_server.lsp.edits import takes_versions, workspace_edit
from vessiot_server.lsp.server import Server
from vessiot_server.workers.jobs import Failure

_PAUSE = 0.3
"""Seconds without a keystroke after which the text near the author is checked."""
_LONG_PAUSE = 3.0
"""The same for the rest of a long document."""
_NEAR = 40_000
_WAIT_FOR_HINTS = 5.0


@dataclass
class _State:
    ledger: Ledger = field(default_factory=Ledger)
    unchecked: list[Span] = field(default_factory=list)
    published: list[types.Diagnostic] = field(default_factory=list)
    progress: asyncio.Event = field(default_factory=asyncio.Event)


class Claims:
    """Keeps the verdicts of the open documents up to date, and serves them."""

    def __init__(self, server: Server) -> None:
        self._server = server
        self._states: dict[str, _State] = {}
        server.on_change.append(self._changed)
        server.on_close.append(self._closed)

        @server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
        async def hints(params: types.InlayHintParams) -> list[types.InlayHint]:
            document = server.documents.get(params.text_document.uri)
            return await self._hints(document, document.text.span(params.range)) if document else []

    def quick_fixes(self, document: OpenDocument, selection: Span) -> list[types.CodeAction]:
        """Return the fixes of the false claims that a selection touches."""
        return [
            types.CodeAction(
                fix.title,
                kind=types.CodeActionKind.QuickFix,
                diagnostics=[_diagnostic(document, verdict)],
                is_preferred=len(verdict.fixes) == 1,
                edit=workspace_edit(document, fix.span, fix.text, versioned=takes_versions(self._server)),
            )
            for verdict in self._false_claims(document)
            if verdict.span.overlaps(selection)
            for fix in verdict.fixes
        ]

    def _false_claims(self, document: OpenDocument) -> list[Verdict]:
        return self._states[document.uri].ledger.warnings() if self._server.settings.check_claims else []

    async def _hints(self, document: OpenDocument, span: Span) -> list[types.InlayHint]:
        state, text = self._states[document.uri], document.text
        look_ahead(self._server, document, visible=span)
        if not self._server.settings.inlay_hints:
            return []
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_WAIT_FOR_HINTS):
                while document.text is text and any(part.overlaps(span) for part in state.unchecked):
                    state.progress.clear()
                    await state.progress.wait()
        return [
            types.InlayHint(document.text.position(verdict.span.end), "✓", tooltip=verdict.message, padding_left=True)
            for verdict in state.ledger.confirmations(span)
        ]

    def _changed(self, document: OpenDocument) -> None:
        state, settings = self._states.setdefault(document.uri, _State()), self._server.settings
        for replaced, length in document.last_edits:
            state.ledger.follow(replaced, length)
        if not (settings.check_claims or settings.inlay_hints):
            state.ledger = Ledger()
        state.unchecked = parts(len(document.text.rope)) if settings.check_claims or settings.inlay_hints else []
        state.progress.set()
        self._publish(document)
        self._server.start_chore(("claims", document.uri), lambda: self._check(document, state), _PAUSE)

    def _closed(self, document: OpenDocument) -> None:
        self._server.stop_chore(("claims", document.uri))
        state = self._states.pop(document.uri)
        state.unchecked = []
        state.progress.set()
        self._server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(document.uri, []))

    async def _check(self, document: OpenDocument, state: _State) -> None:
        """Check every part. Any edit cancels this, so the text stays the same throughout."""
        server, text, budget = self._server, document.text.rope, self._server.settings.budget
        while state.unchecked:
            part = self._most_urgent(document, state)
            if part is None:
                await asyncio.sleep(_PAUSE)
                continue
            try:
                claims = await server.reader.read(document.far_version, text, find_claims, part, budget.megabytes)
            except Failure:
                claims = []
            if state.ledger.enter(part, await verdicts_on(claims, text, server.pool, server.store, budget)):
                server.refresh("inlay_hint")
            state.unchecked.remove(part)
            state.progress.set()
            if state.unchecked:
                self._publish(document)
        self._publish(document, always=True)

    def _most_urgent(self, document: OpenDocument, state: _State) -> Span | None:
        """Return the nearest part, else one with a warning that may be out of date, else any if the author rests."""

        def distance(part: Span) -> int:
            return max(part.start - document.focus, document.focus - part.end, 0)

        nearest = min(state.unchecked, key=distance)
        if distance(nearest) < _NEAR:
            return nearest
        warnings = self._false_claims(document)
        warned = (part for part in state.unchecked if any(part.overlaps(verdict.span) for verdict in warnings))
        return next(warned, nearest if time.monotonic() - document.edited_at > _LONG_PAUSE else None)

    def _publish(self, document: OpenDocument, *, always: bool = False) -> None:
        state = self._states[document.uri]
        diagnostics = [_diagnostic(document, verdict) for verdict in self._false_claims(document)]
        if always or diagnostics != state.published:
            state.published = diagnostics
            params = types.PublishDiagnosticsParams(document.uri, diagnostics, document.version)
            self._server.text_document_publish_diagnostics(params)


def _diagnostic(document: OpenDocument, verdict: Verdict) -> types.Diagnostic:
    related = None
    if verdict.equation is not None:
        equation = types.Location(document.uri, document.text.range(verdict.equation))
        related = [types.DiagnosticRelatedInformation(equation, "The equation")]
    return types.Diagnostic(
        document.text.range(verdict.span),
        verdict.message,
        severity=types.DiagnosticSeverity.Warning,
        code=verdict.code,
        source="vessiot",
        related_information=related,
    )
