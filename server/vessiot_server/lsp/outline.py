"""The equations of a document as symbols, and the summary above each."""

from __future__ import annotations

import asyncio
import contextlib
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from vessiot_server.features.analyst import questions
from vessiot_server.features.catalogue import sections_for
from vessiot_server.features.far_reading import parts
from vessiot_server.features.navigation import item_at
from vessiot_server.features.outline import Entry, entries
from vessiot_server.features.rendering import as_text
from vessiot_server.features.section import hover_blocks
from vessiot_server.lsp.documents import OpenDocument
from vessiot_server.lsp.parameters import member, position_in
from vessiot_server.lsp.server import Server
from vessiot_server.workers.jobs import Failure
from vessiot_server.workers.tickets import Priority

_LONGEST_SUMMARY = 120


def register(server: Server) -> None:
    """Add the handlers."""
    server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL, types.DocumentSymbolOptions(label="Vessiot"))(_symbols)
    server.feature(types.TEXT_DOCUMENT_CODE_LENS, types.CodeLensOptions(resolve_provider=True))(_lenses)
    server.feature(types.CODE_LENS_RESOLVE)(_resolve_lens)


async def _entries(server: Server, document: OpenDocument) -> list[Entry]:
    """Read the whole document; give up if it changes meanwhile."""
    text, version, found = document.text, document.far_version, []
    for part in parts(len(text.rope)):
        with contextlib.suppress(Failure):
            found += await server.reader.read(version, text.rope, entries, part, server.settings.budget.megabytes)
        if document.text is not text:
            raise JsonRpcException("The document changed.", types.LSPErrorCodes.ContentModified.value)
    return found


async def _symbols(ls: Server, params: types.DocumentSymbolParams) -> list[Any]:
    document = ls.documents.get(params.text_document.uri)
    if document is None:
        return []
    nested = ls.client_can("text_document.document_symbol.hierarchical_document_symbol_support")
    symbols: list[Any] = []
    for entry in await _entries(ls, document):
        name, where = entry.name, document.text.range(entry.span)
        kind = types.SymbolKind.Operator if entry.is_operator else types.SymbolKind.Function
        if nested:
            symbols.append(types.DocumentSymbol(name, kind, where, where, entry.detail))
        else:
            symbols.append(types.SymbolInformation(location=types.Location(document.uri, where), name=name, kind=kind))
    return symbols


async def _lenses(ls: Server, params: types.CodeLensParams) -> list[types.CodeLens]:
    document = ls.documents.get(params.text_document.uri)
    if document is None or not ls.settings.code_lens:
        return []
    ranges = [document.text.range(entry.span) for entry in await _entries(ls, document)]
    target = {"uri": document.uri, "version": document.version}
    return [types.CodeLens(where, data={**target, "position": ls.plain(where.start)}) for where in ranges]


async def _resolve_lens(ls: Server, lens: types.CodeLens) -> types.CodeLens:
    document = ls.documents.get(member(lens.data, "uri", str))
    if document is None or document.version != member(lens.data, "version"):
        raise JsonRpcException("The document changed.", types.LSPErrorCodes.ContentModified.value)
    item = item_at(document.reading, document.text.offset(position_in(lens.data, "position")))
    if item is None:
        return lens
    sections = [
        section
        for section in sections_for(item, hover=True)
        if section.id in ("heading", "solution") or section.runs_on
    ]
    asked, answered = questions(item, sections, ls.settings), asyncio.Event()
    ls.analyst.want(answered, asked, priority=Priority.WATCHED, on_change=answered.set)
    try:
        while ls.analyst.is_waiting(answered):
            await answered.wait()
            answered.clear()
    finally:
        ls.analyst.want(answered, [])
    lines = as_text(hover_blocks(ls.analyst.findings(asked))).splitlines()
    summary = " · ".join(lines)
    lens.command = types.Command(summary if len(summary) <= _LONGEST_SUMMARY else lines[0], "")
    return lens
