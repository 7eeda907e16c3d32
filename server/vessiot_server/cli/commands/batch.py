"""`vessiot batch`: one JSON request a line in, one reply a line out, in order."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from vessiot_server.cli.command import Command, add_budget_options, settings_from
from vessiot_server.cli.request import Request, perform, task_modules
from vessiot_server.features.settings import Settings, is_valid
from vessiot_server.workers.jobs import Declined, Failure, Job
from vessiot_server.workers.serial import SerialPool

_COMMON_KEYS = ("id", "task", "text", "language", "seconds")


def _run(options: argparse.Namespace) -> int:
    tasks, settings = task_modules(), settings_from(options)
    with SerialPool(list(tasks.values())) as pool:
        for line in sys.stdin:
            if line.strip():
                sys.stdout.write(json.dumps(_reply(line.lstrip("\ufeff"), pool, tasks, settings)) + "\n")
                sys.stdout.flush()
    return 0


def _reply(line: str, pool: SerialPool, tasks: Collection[str], settings: Settings) -> dict[str, Any]:
    try:
        message = json.loads(line)
    except (ValueError, RecursionError) as error:
        return {"id": None, "error": f"The request is not JSON: {error}."}
    if not isinstance(message, dict):
        return {"id": None, "error": "A request is a JSON object."}
    try:
        request = _request(message, tasks, settings)
        return {"id": message.get("id"), **pool.run(Job(perform, (request, "reply"), request.settings.budget))}
    except Failure as failure:
        return {"id": message.get("id"), "error": str(failure)}


def _request(message: dict[str, Any], tasks: Collection[str], settings: Settings) -> Request:
    task, text, language = message.get("task"), message.get("text"), message.get("language", "plain")
    seconds = message.get("seconds", settings.time_budget)
    if not isinstance(task, str) or task not in tasks:
        raise Declined(f"`task` is one of {', '.join(tasks)}.")
    if not isinstance(text, str):
        raise Declined("`text` is a string: the formula or the document.")
    if language not in ("latex", "markdown", "plain"):
        raise Declined("`language` is latex, markdown or plain.")
    if not is_valid("timeBudget", seconds):
        raise Declined("`seconds` is a positive number.")
    options = {key: value for key, value in message.items() if key not in _COMMON_KEYS}
    return Request(task, text, language, replace(settings, time_budget=seconds), options)


COMMAND = Command("batch", "answer JSON requests, one a line, for scripts", 90, add_budget_options, _run)
