"""Runs work only once its cost is approved, and at most once for each approval."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from .client import Outlay
from .errors import ConflictError, OutlayError
from .models import AmountInput, Decision

Value = TypeVar("Value")


@dataclass
class Spend:
    """What guarded work is told about the money set aside for it."""

    decision: Decision
    cost: AmountInput | None = None

    def report_cost(self, amount: AmountInput) -> None:
        """Without this the estimate is settled, or released if the work raises."""
        self.cost = amount


@dataclass(frozen=True)
class Outcome(Generic[Value]):
    """The work ran only if `status` is `approved`. `already_claimed` means an earlier attempt took it."""

    status: Literal["approved", "queued", "rejected", "already_claimed"]
    decision: Decision | None
    value: Value | None = None
    settle_error: OutlayError | None = None
    """Set where the work ran but its cost could not be reported. The hold then settles at the estimate."""


def guard(
    outlay: Outlay,
    work: Callable[[Spend], Value],
    *,
    amount: AmountInput,
    to: str,
    purpose: str,
    metadata: Mapping[str, object] | None = None,
    wait_seconds: float = 0,
    idempotency_key: str | None = None,
) -> Outcome[Value]:
    """Holds the estimate, runs `work` only if that is approved, and settles the real cost."""
    try:
        decision = outlay.pay(
            amount, to, purpose, hold=True, metadata=metadata, idempotency_key=idempotency_key
        )
    except ConflictError as error:
        if error.code == "already_closed":
            return Outcome("already_claimed", None)
        raise
    # Under a random key nobody else knows of this approval, so there is no one to claim it against.
    if decision.approved and idempotency_key is None:
        return _run(outlay, decision, work)
    if decision.status == "queued" and wait_seconds > 0:
        decision = outlay.wait(decision.id, wait_seconds)
    return _claim_and_run(outlay, decision, work, amount, to)


def resume(
    outlay: Outlay,
    decision_id: str,
    work: Callable[[Spend], Value],
    *,
    amount: AmountInput,
    to: str,
    wait_seconds: float = 0,
) -> Outcome[Value]:
    """Finishes work that was queued: claims its approval, runs `work` once, and settles."""
    return _claim_and_run(outlay, outlay.wait(decision_id, wait_seconds), work, amount, to)


def _claim_and_run(
    outlay: Outlay, decision: Decision, work: Callable[[Spend], Value], amount: AmountInput, to: str
) -> Outcome[Value]:
    if not decision.approved:
        return Outcome(decision.status, decision)
    try:
        claimed = outlay.claim(decision.id, amount, to)
    except ConflictError as error:
        if error.code in ("already_claimed", "already_closed"):
            return Outcome("already_claimed", decision)
        raise
    return _run(outlay, claimed, work)


def _run(outlay: Outlay, decision: Decision, work: Callable[[Spend], Value]) -> Outcome[Value]:
    spend = Spend(decision)
    try:
        value = work(spend)
    except Exception:
        # The work's own error is the one to report. A hold left open times out by itself.
        with suppress(OutlayError):
            if decision.hold and spend.cost is None:
                outlay.release(decision.id)
            elif decision.hold and spend.cost is not None:
                outlay.settle(decision.id, spend.cost)
        raise

    if not decision.hold:
        return Outcome("approved", decision, value)
    try:
        settled = outlay.settle(decision.id, decision.amount if spend.cost is None else spend.cost)
    except OutlayError as error:
        # The work is done and paid for, so its result must not be lost to a failed report.
        return Outcome("approved", decision, value, error)
    return Outcome("approved", settled, value)
