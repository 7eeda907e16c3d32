"""Code actions: listed at once, and computed when one is chosen."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from lsprotocol import types

from vessiot_grammar.meaning.items import Item
from vessiot_grammar.source import Span
from vessiot_server.features.action import Display, Paragraph, carry_out
from vessiot_server.features.catalogue import ACTIONS, actions_for
from vessiot_server.features.navigation import item_at, items_selected
from vessiot_server.features.placement.insertion import insert_after
from vessiot_server.lsp.ahead import look_ahead
from vessiot_server.lsp.documents import OpenDocument
from vessiot_server.lsp.edits import document_at, takes_versions, workspace_edit
from vessiot_server.lsp.parameters import member, position_in, range_in
from vessiot_server.lsp.progress import with_progress
from vessiot_server.lsp.server import Server
from vessiot_server.workers.jobs import Declined, Failure, Job

APPLY_ACTION = "vessiot.applyAction"
_KIND = types.CodeActionKind.RefactorRewrite
_NOTHING_HERE = "There is no differential equation at the cursor."

QuickFixes = Callable[[OpenDocument, Span], list[types.CodeAction]]


def register(server: Server, quick_fixes: QuickFixes) -> None:
    """Add the handlers."""
    options = types.CodeActionOptions([types.CodeActionKind.QuickFix, _KIND], resolve_provider=True)

    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)
    def offer(params: types.CodeActionParams) -> list[types.CodeAction | types.Command]:
        document = server.documents.get(params.text_document.uri)
        if document is None:
            return []
        selection = document.text.span(params.range)
        look_ahead(server, document, focus=selection.start)
        only = params.context.only
        fixes = quick_fixes(document, selection) if _is_among(types.CodeActionKind.QuickFix, only) else []
        return [*fixes, *(_listed(server, document, params.range) if _is_among(_KIND, only) else [])]

    server.feature(types.CODE_ACTION_RESOLVE)(_resolve)
    server.command(APPLY_ACTION)(_apply)
    server.feature("vessiot/action")(_action)
    server.feature("vessiot/insert")(_insert)


def _is_among(kind: Any, only: Sequence[Any] | None) -> bool:
    def name(value: Any) -> str:
        return f"{getattr(value, 'value', value)}."

    return not only or any(name(wanted) == "." or name(kind).startswith(name(wanted)) for wanted in only)


def _listed(server: Server, document: OpenDocument, where: types.Range) -> list[types.CodeAction | types.Command]:
    resolves = "edit" in server.client_can("text_document.code_action.resolve_support.properties", [])
    listed: list[types.CodeAction | types.Command] = []
    for action in actions_for(items_selected(document.reading, document.text.span(where))):
        target = {"uri": document.uri, "version": document.version}
        data = {"action": action.id, "textDocument": target, "range": server.plain(where)}
        if resolves:
            listed.append(types.CodeAction(action.title, kind=_KIND, data=data))
        else:
            listed.append(types.Command(action.title, APPLY_ACTION, arguments=[data]))
    return listed


async def _resolve(ls: Server, action: types.CodeAction) -> types.CodeAction:
    if member(action.data, "action") is not None:
        try:
            action.edit = await _compute(ls, action.data, versioned=takes_versions(ls))
        except Failure as failure:
            ls.tell(str(failure))
    return action


async def _apply(ls: Server, *arguments: Any) -> None:
    try:
        edit = await _compute(ls, arguments[0] if arguments else None, versioned=takes_versions(ls))
    except Failure as failure:
        ls.tell(str(failure))
    else:
        await ls.workspace_apply_edit_async(types.ApplyWorkspaceEditParams(edit, ACTIONS[arguments[0]["action"]].title))


async def _action(ls: Server, params: Any) -> dict[str, Any]:
    try:
        return {"edit": ls.plain(await _compute(ls, params, shows_progress=False))}
    except Failure as failure:
        return {"message": str(failure)}


def _insert(ls: Server, params: Any) -> dict[str, Any]:
    try:
        document = document_at(ls, member(params, "textDocument.uri", str), member(params, "textDocument.version"))
    except Declined as declined:
        return {"message": str(declined)}
    item = item_at(document.reading, document.text.offset(position_in(params, "position")))
    latex = member(params, "latex", str)
    if item is None or not latex.strip():
        return {"message": _NOTHING_HERE if item is None else "There is nothing to insert."}
    return {"edit": ls.plain(_edit(document, item, [Display(latex)]))}


async def _compute(
    server: Server, request: Any, *, versioned: bool = True, shows_progress: bool = True
) -> types.WorkspaceEdit:
    """Run the action that a request names, and return its edit; raise Failure with what to tell the author."""
    uri, name = member(request, "textDocument.uri", str), member(request, "action", str)
    document = document_at(server, uri, member(request, "textDocument.version"))
    text = document.text
    if (action := ACTIONS.get(name)) is None:
        raise Declined(f"There is no action called {name!r}.")
    items = items_selected(document.reading, text.span(range_in(request, "range")))
    operands = action.operands_among(items)
    if not operands and action.operands == 2:
        raise Declined(f"“{action.title}” needs a selection of two operators in the same variable.")
    if not operands:
        raise Declined(f"“{action.title}” does not apply to this formula." if items else _NOTHING_HERE)
    version = document.version
    work = server.pool.run(Job(carry_out, (action.compute, *operands, server.settings), server.settings.budget))
    paragraphs = await (with_progress(server, action.title, work) if shows_progress else work)
    if document_at(server, uri, version).text is not text:
        raise Declined("The document was opened anew meanwhile, so nothing was inserted. Try again.")
    return _edit(document, operands[-1], paragraphs, versioned=versioned)


def _edit(
    document: OpenDocument, item: Item, paragraphs: Sequence[Paragraph], *, versioned: bool = True
) -> types.WorkspaceEdit:
    insertion = insert_after(str(document.text.rope), document.language, item.region, paragraphs)
    return workspace_edit(document, Span(insertion.offset, insertion.offset), insertion.text, versioned=versioned)
