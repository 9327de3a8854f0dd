"""One agent's side of Outlay."""

from __future__ import annotations

import copy
import math
import time
import uuid
from collections.abc import Iterator, Mapping

from ._transport import DEFAULT_MAX_RETRIES, DEFAULT_TIMEOUT_SECONDS, Transport, segment
from .models import Agent, AmountInput, Decision, Ledger

DEFAULT_WAIT_SECONDS = 300.0
# Under the 30-second idle limit that many proxies have.
LONG_POLL_SECONDS = 25
# Keeps the loop calm where a server that is shutting down answers polls at once.
MIN_POLL_INTERVAL_SECONDS = 0.5


class Outlay:
    """The key and address default to OUTLAY_AGENT_KEY and OUTLAY_URL. Threads may share one client."""

    def __init__(
        self,
        api_key: str | None = None,
        *,
        base_url: str | None = None,
        run_id: str | None = None,
        timeout_seconds: float = DEFAULT_TIMEOUT_SECONDS,
        max_retries: int = DEFAULT_MAX_RETRIES,
    ) -> None:
        self.transport = Transport(api_key, "OUTLAY_AGENT_KEY", base_url, timeout_seconds, max_retries)
        self.run_id = run_id
        self._handle: str | None = None

    def with_run(self, run_id: str | None = None) -> Outlay:
        """The same agent, with every payment counted in one run. Without a name it starts a new run."""
        scoped = copy.copy(self)
        scoped.run_id = run_id or f"run_{uuid.uuid4()}"
        return scoped

    def pay(
        self,
        amount: AmountInput,
        to: str,
        purpose: str,
        *,
        hold: bool = False,
        metadata: Mapping[str, object] | None = None,
        idempotency_key: str | None = None,
    ) -> Decision:
        """Asks to spend. Approved, queued and rejected all come back as a decision."""
        body = {"amount": amount, "to": to, "purpose": purpose, "hold": hold, "metadata": metadata}
        return Decision.from_json(
            self.transport.post("/pay", {**body, "runId": self.run_id}, idempotency_key)
        )

    def get_receipt(self, decision_id: str) -> str:
        """A signed receipt, as a JWS that any JWT library checks against /.well-known/jwks.json."""
        return str(self.transport.get(f"/decisions/{segment(decision_id)}/receipt")["jws"])

    def get_decision(self, decision_id: str) -> Decision:
        return self.wait(decision_id, wait_seconds=0)

    def wait(self, decision_id: str, wait_seconds: float = DEFAULT_WAIT_SECONDS) -> Decision:
        """Gives the decision once it is resolved, or as it stands, still queued, when the time is up."""
        deadline = time.monotonic() + wait_seconds
        while True:
            started_at = time.monotonic()
            wait = math.ceil(min(max(deadline - started_at, 0), LONG_POLL_SECONDS))
            raw = self.transport.get(f"/decisions/{segment(decision_id)}", {"wait": wait or None}, wait)
            if raw["status"] != "queued" or time.monotonic() >= deadline:
                return Decision.from_json(raw)
            time.sleep(max(started_at + MIN_POLL_INTERVAL_SECONDS - time.monotonic(), 0))

    def claim(self, decision_id: str, amount: AmountInput, to: str) -> Decision:
        """Takes an approval before acting on it. Only the first claim succeeds."""
        return self._act(decision_id, "claim", {"amount": amount, "to": to})

    def settle(self, decision_id: str, amount: AmountInput) -> Decision:
        """Closes a hold at what the work really cost."""
        return self._act(decision_id, "settle", {"amount": amount})

    def release(self, decision_id: str) -> Decision:
        """Closes a hold that cost nothing."""
        return self._act(decision_id, "release", {})

    def cancel(self, decision_id: str) -> Decision:
        """Withdraws a queued decision."""
        return self._act(decision_id, "cancel", {})

    def me(self) -> Agent:
        return Agent.from_json(self.transport.get("/me"))

    def ledger(self, *, limit: int | None = None, cursor: str | None = None) -> Ledger:
        """The totals, and one page of attempts."""
        self._handle = self._handle or self.me().handle
        query = {"limit": limit, "cursor": cursor}
        return Ledger.from_json(self.transport.get(f"/agents/{segment(self._handle)}/ledger", query))

    def calls(self, *, page_size: int | None = None) -> Iterator[Decision]:
        """Every attempt, newest first, fetched a page at a time."""
        page = self.ledger(limit=page_size)
        yield from page.calls
        while page.next_cursor is not None:
            page = self.ledger(limit=page_size, cursor=page.next_cursor)
            yield from page.calls

    def create_sub_agent(self, handle: str, mandate: Mapping[str, object]) -> Agent:
        """Needs `canDelegate`. The sub-agent draws on this agent's balance, within its rules."""
        return Agent.from_json(self.transport.post("/agents", {"handle": handle, "mandate": mandate}))

    def _act(self, decision_id: str, action: str, body: Mapping[str, object]) -> Decision:
        return Decision.from_json(self.transport.post(f"/decisions/{segment(decision_id)}/{action}", body))
