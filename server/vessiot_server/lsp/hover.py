"""The hover, as text and as blocks, and the analysis panel."""

from __future__ import annotations

import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from lsprotocol import types

from vessiot_grammar.meaning.items import Item
from vessiot_server.features.analyst import Question, questions
from vessiot_server.features.blocks import to_json
from vessiot_server.features.catalogue import actions_for, sections_for
from vessiot_server.features.navigation import item_at
from vessiot_server.features.rendering import as_text
from vessiot_server.features.restatement import restated
from vessiot_server.features.section import Finding, hover_blocks
from vessiot_server.lsp.ahead import look_ahead
from vessiot_server.lsp.documents import OpenDocument
from vessiot_server.lsp.parameters import member, position_in
from vessiot_server.lsp.server import Server
from vessiot_server.workers.tickets import Priority

# A hover cannot be changed once it is shown, so it lingers a moment for answers that are nearly there.
_WHILE_TYPING = 0.04
_AT_REST = 0.25
_AT_START = 5.0
"""The most seconds to wait for the first worker, without which the hover would be all but empty."""


@dataclass(frozen=True)
class _Place:
    """An item, where the client sees it."""

    document: OpenDocument
    item: Item
    range: types.Range


def register(server: Server) -> None:
    """Add the handlers."""
    server.feature(types.TEXT_DOCUMENT_HOVER)(_hover)
    server.feature("vessiot/hover")(_hover_as_blocks)
    server.feature("vessiot/analysis")(_analysis)
    server.on_close.append(partial(_stop, server))


async def _hover(ls: Server, params: types.HoverParams) -> types.Hover | None:
    place = _place(ls, params.text_document.uri, params.position)
    if place is None:
        return None
    text = as_text(hover_blocks(await _hover_findings(ls, place, notify=False)))
    if not text:
        return None
    if types.MarkupKind.Markdown not in ls.client_can("text_document.hover.content_format", []):
        return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, text), place.range)
    # A fence keeps the columns aligned, and keeps the document's text from being taken for markup.
    fence = "`" * (1 + max(map(len, ["``", *re.findall("`+", text)])))
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, f"{fence}text\n{text}\n{fence}"), place.range)


async def _hover_as_blocks(ls: Server, params: Any) -> dict[str, Any] | None:
    place = _place(ls, member(params, "textDocument.uri", str), position_in(params, "position"))
    if place is None:
        return None
    findings = await _hover_findings(ls, place, notify=True)
    blocks = [to_json(block) for block in hover_blocks(findings)]
    pending = any(finding.report is None for finding in findings)
    return {"range": ls.plain(place.range), "blocks": blocks, "pending": pending} if blocks or pending else None


def _analysis(ls: Server, params: Any) -> dict[str, Any] | None:
    uri = member(params, "textDocument.uri", str)
    place = _place(ls, uri, position_in(params, "position"))
    if place is None:
        ls.analyst.want(("panel", uri), [])
        return None
    asked = questions(place.item, sections_for(place.item), ls.settings)
    ls.analyst.want(("panel", uri), asked, priority=Priority.WATCHED, on_change=partial(_announce, ls, uri))
    return {
        "range": ls.plain(place.range),
        "version": place.document.version,
        "formula": to_json(restated(place.item, place.document.text.rope)),
        "sections": [finding.to_json() for finding in ls.analyst.findings(asked)],
        "actions": [{"id": action.id, "title": action.title} for action in actions_for([place.item])],
    }


def _place(server: Server, uri: str, position: types.Position) -> _Place | None:
    document = server.documents.get(uri)
    if document is None:
        return None
    offset = document.text.offset(position)
    look_ahead(server, document, focus=offset)
    item = item_at(document.reading, offset)
    return None if item is None else _Place(document, item, document.text.range(item.span))


async def _hover_findings(server: Server, place: _Place, *, notify: bool) -> Sequence[Finding]:
    analyst, uri = server.analyst, place.document.uri
    asked = questions(place.item, sections_for(place.item, hover=True), server.settings)
    for other in server.documents.keys() - {uri}:
        analyst.demote(("hover", other))
    analyst.want(("hover", uri), asked, on_change=partial(_announce, server, uri) if notify else None)
    is_typing = time.monotonic() - place.document.edited_at < 0.5
    if not server.pool.is_warm:
        await analyst.settle(_quick(asked), _AT_START)
    await analyst.settle(asked, _WHILE_TYPING if is_typing else _AT_REST)
    return analyst.findings(asked)


def _quick(asked: Sequence[Question]) -> list[Question]:
    return [question for question in asked if question.section.cost == "quick"] or list(asked[:1])


def _announce(server: Server, uri: str) -> None:
    """Tell the client to ask again; answers that come together are announced once."""

    async def send() -> None:
        server.protocol.notify("vessiot/analysisChanged", {"uri": uri})

    server.start_chore(("announce", uri), send, 0.01)


def _stop(server: Server, document: OpenDocument) -> None:
    for who in ("hover", "panel"):
        server.analyst.want((who, document.uri), [])
