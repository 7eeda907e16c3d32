"""Judging the claims of an open document, in workers."""

from __future__ import annotations

import asyncio
import pickle
from collections.abc import Sequence

from vessiot_grammar.documents.rope import Rope
from vessiot_server.features.claims import Claim, Judgement, Verdict, judge, place
from vessiot_server.workers.cache import Store, fingerprint
from vessiot_server.workers.jobs import Budget, Failure, Job
from vessiot_server.workers.pool import Pool
from vessiot_server.workers.tickets import Priority


async def verdicts_on(claims: Sequence[Claim], text: Rope, pool: Pool, store: Store, budget: Budget) -> list[Verdict]:
    """Judge claims in workers, or recall their judgements. A claim whose check fails gets no verdict."""

    async def judgement_of(claim: Claim) -> Judgement | None:
        key = fingerprint(judge, claim.content, budget)
        if (known := store.get(key)) is None:
            try:
                known = await pool.submit(Job(judge, (claim.content,), budget), Priority.WATCHED).future
            except Failure as failure:
                if failure.kind == "crash":
                    return None
                known = pickle.dumps(None)
            store.put(key, known)
        return pickle.loads(known)

    judgements = await asyncio.gather(*map(judgement_of, claims))
    placed = (place(claim, judgement, text) for claim, judgement in zip(claims, judgements, strict=True))
    return [verdict for verdict in placed if verdict is not None]
