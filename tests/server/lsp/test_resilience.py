"""The server under long jobs, cancellation and violence."""

import asyncio
import contextlib

import psutil
import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcRequestCancelled

from tests.server.lsp.editor import Buffer, configure, initialize
from tests.server.waiting import eventually, has_ended

pytestmark = pytest.mark.asyncio(loop_scope="session")


def workers_of(client):
    return psutil.Process(client._server.pid).children(recursive=True)


async def start_endless_action(client, name):
    """Ask for a thousand terms of a series in four parameters, and return the request and the worker that has it."""
    configure(client, timeBudget=600, seriesOrder=1000)
    action = await Buffer(client, "$y' = (a + b x + c x^2 + k x^3) y$").action("y'", "Insert series")
    spent = {worker: worker.cpu_times().user for worker in workers_of(client)}
    request = client.protocol.send_request(types.CODE_ACTION_RESOLVE, action, msg_id=name)

    def busy():
        """A worker starts in less time than the server did, so one that has computed for longer is not starting."""
        for worker in workers_of(client):
            with contextlib.suppress(psutil.NoSuchProcess):
                if worker.cpu_times().user > max(spent.get(worker, 0), client.startup_cpu) + 0.7:
                    return worker
        return None

    return asyncio.wrap_future(request), await eventually(busy)


async def test_a_hover_is_answered_beside_a_long_job_which_can_be_cancelled(client):
    request, worker = await start_endless_action(client, "beside")
    await Buffer(client, "$u' = 77u$").hover_showing("u'", "u = C")
    assert not request.done()
    client.protocol.notify(types.CANCEL_REQUEST, types.CancelParams("beside"))
    with pytest.raises(JsonRpcRequestCancelled):
        await request
    await eventually(lambda: has_ended(worker.pid))


async def test_hovers_left_in_other_documents_give_way(client):
    configure(client, timeBudget=600)
    hard = [Buffer(client, f"$(1 - x^2) y'' - 2 x y' + {n * (n + 1)} y = 0$") for n in range(10**6, 10**6 + 6)]
    for buffer in hard:
        await buffer.hover("y''")
    await Buffer(client, "$u'' = 79 x u$").hover_showing("u''", "u = C")
    assert "Solving…" in (await hard[3].hover("y''")).contents.value


async def test_long_work_shows_progress_that_the_author_can_cancel(client):
    client.progress_reports.clear()
    request, _ = await start_endless_action(client, "progress")
    token, reports = await eventually(lambda: next((p for p in client.progress_reports.items() if p[1]), None))
    assert reports[0].title.startswith("Insert series") and reports[0].cancellable
    client.window_work_done_progress_cancel(types.WorkDoneProgressCancelParams(token))
    with pytest.raises(JsonRpcRequestCancelled):
        await request
    await eventually(lambda: reports[-1].kind == "end")


async def test_a_request_whose_worker_is_killed_gets_a_clear_answer(client):
    request, worker = await start_endless_action(client, "killed")
    worker.kill()
    assert (await request).edit is None
    assert "ended unexpectedly" in client.messages[-1].message


async def test_killed_workers_are_replaced(client):
    await Buffer(client, "$y' = 11 y$").hover_showing("y'", "y = C")
    for worker in workers_of(client):
        worker.kill()
    await Buffer(client, "$y' = 12 y$").hover_showing("y'", "y = C")


@pytest.mark.parametrize("ending", ["killed", "input closed"])
async def test_no_worker_outlives_the_server(fresh_client, ending):
    await initialize(fresh_client)
    await Buffer(fresh_client, "$y' = y$").hover_showing("y'", "y = C")
    workers, server = workers_of(fresh_client), fresh_client._server
    assert workers
    if ending == "killed":
        server.kill()
    else:
        server.stdin.close()
    assert await server.wait() == 0 or ending == "killed"
    await eventually(lambda: all(has_ended(worker.pid) for worker in workers))


async def test_a_storm_of_edits_and_cancellations_ends_in_the_right_state(client):
    buffer = Buffer(client, "Words.\n\\[ y' = 100 y \\]\n")
    requests = []
    for k in range(100, 200):
        buffer.replace(f"{k} y", f"{k + 1} y")
        buffer.replace("Words.", "𝒜\nWords.")
        params = types.HoverParams(buffer.id, buffer.at("y'"))
        request = client.protocol.send_request(types.TEXT_DOCUMENT_HOVER, params, msg_id=f"storm-{k}")
        requests.append((buffer.at("y'").line, asyncio.wrap_future(request)))
        if k % 2:
            client.protocol.notify(types.CANCEL_REQUEST, types.CancelParams(f"storm-{k}"))
    for line, request in requests:
        (outcome,) = await asyncio.gather(request, return_exceptions=True)
        assert isinstance(outcome, JsonRpcRequestCancelled) or outcome.range.start.line == line
    resolved = await client.code_action_resolve_async(await buffer.action("y'", "Insert solution"))
    assert buffer.after(resolved.edit).endswith("\\[ y' = 200 y \\]\n\\[\n  y = C e^{200x}\n\\]\n")
