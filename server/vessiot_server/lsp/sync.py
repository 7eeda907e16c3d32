"""Following the editor's documents and settings."""

from __future__ import annotations

from pathlib import Path

from lsprotocol import types

from vessiot_server.features.settings import Settings
from vessiot_server.lsp.documents import OpenDocument, language_of, path_of
from vessiot_server.lsp.parameters import member
from vessiot_server.lsp.server import Server


def register(server: Server) -> None:
    """Add the handlers."""
    server.feature(types.INITIALIZE)(_initialize)
    server.feature(types.TEXT_DOCUMENT_DID_OPEN)(_open)
    server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(_change)
    server.feature(types.TEXT_DOCUMENT_DID_SAVE)(_save)
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(_close)
    server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)(_configure)


def _initialize(ls: Server, params: types.InitializeParams) -> None:
    ls.settings = Settings.from_json(member(params.initialization_options, "settings"))


def _open(ls: Server, params: types.DidOpenTextDocumentParams) -> None:
    opened = params.text_document
    _forget(ls, opened.uri)
    if language := language_of(opened):
        encoding = ls.workspace.position_encoding or "utf-16"
        document = OpenDocument(opened, language, getattr(encoding, "value", encoding), _root(ls, opened.uri), ls.tell)
        ls.documents[opened.uri] = document
        _changed(ls, document)


def _root(server: Server, uri: str) -> Path | None:
    """Return the workspace folder that holds a document."""
    path = path_of(uri)
    folders = [*(folder.uri for folder in server.workspace.folders.values()), server.workspace.root_uri]
    roots = [root for folder in folders if folder and (root := path_of(folder))]
    return next((root for root in roots if path and path.is_relative_to(root)), None)


def _change(ls: Server, params: types.DidChangeTextDocumentParams) -> None:
    if document := ls.documents.get(params.text_document.uri):
        document.change(params)
        _changed(ls, document)


def _save(ls: Server, params: types.DidSaveTextDocumentParams) -> None:
    """The saved file may hold macros that other documents use."""
    saved = ls.documents.get(params.text_document.uri)
    if saved is not None and saved.language == "latex":
        for document in ls.documents.values():
            if document is not saved and document.language == "latex":
                document.forget_reading()
                _changed(ls, document)


def _close(ls: Server, params: types.DidCloseTextDocumentParams) -> None:
    _forget(ls, params.text_document.uri)


def _forget(server: Server, uri: str) -> None:
    if document := server.documents.pop(uri, None):
        for listener in server.on_close:
            listener(document)
        server.reader.forget(uri)


def _changed(server: Server, document: OpenDocument) -> None:
    for listener in server.on_change:
        listener(document)
    document.last_edits = []


def _configure(ls: Server, params: types.DidChangeConfigurationParams) -> None:
    async def ask() -> None:
        request = types.ConfigurationParams([types.ConfigurationItem(section="vessiot")])
        answers = await ls.workspace_configuration_async(request)
        if answers and answers[0] is not None:
            _adopt(ls, answers[0])

    if (section := member(params.settings, "vessiot")) is not None:
        _adopt(ls, section)
    elif ls.client_can("workspace.configuration"):
        ls.start_chore("settings", ask)


def _adopt(server: Server, values: object) -> None:
    settings = Settings.from_json(values)
    if settings == server.settings:
        return
    server.settings = settings
    for document in server.documents.values():
        _changed(server, document)
    server.refresh("code_lens")
    server.refresh("inlay_hint")
