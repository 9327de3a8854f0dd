"""The API's answers. Amounts are exact Decimals of US dollars, and `raw` keeps every field as it was sent."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any, Literal, Union

AmountInput = Union[Decimal, str, int, float]
Status = Literal["approved", "queued", "rejected"]
State = Literal["held", "settled", "released", "refunded", "none"]


@dataclass(frozen=True)
class Detail:
    """One reason, with a message that a model or a person can act on."""

    code: str
    message: str
    agent: str | None
    limit: Decimal | None
    spent: Decimal | None
    remaining: Decimal | None
    resets_at: datetime | None

    @classmethod
    def from_json(cls, raw: dict[str, Any]) -> Detail:
        return cls(
            code=raw["code"],
            message=raw["message"],
            agent=raw.get("agent"),
            limit=_amount(raw.get("limit")),
            spent=_amount(raw.get("spent")),
            remaining=_amount(raw.get("remaining")),
            resets_at=_time(raw.get("resetsAt")),
        )


@dataclass(frozen=True)
class Decision:
    """The stored answer to one payment attempt."""

    id: str
    status: Status
    state: State
    reasons: list[str]
    details: list[Detail]
    warnings: list[str]
    agent: str
    amount: Decimal
    settled_amount: Decimal | None
    to: str
    purpose: str
    run_id: str | None
    hold: bool
    metadata: dict[str, Any] | None
    remaining: Decimal | None
    balance: Decimal | None
    expires_at: datetime | None
    review_url: str | None
    raw: dict[str, Any] = field(repr=False)

    @property
    def approved(self) -> bool:
        return self.status == "approved"

    def __bool__(self) -> bool:
        """Only an approval is true, so `if outlay.pay(...)` cannot spend without one."""
        return self.approved

    @classmethod
    def from_json(cls, raw: dict[str, Any]) -> Decision:
        return cls(
            id=raw["id"],
            status=raw["status"],
            state=raw["state"],
            reasons=raw["reasons"],
            details=[Detail.from_json(detail) for detail in raw["details"]],
            warnings=raw["warnings"],
            agent=raw["agent"],
            amount=Decimal(raw["amount"]),
            settled_amount=_amount(raw["settledAmount"]),
            to=raw["to"],
            purpose=raw["purpose"],
            run_id=raw["runId"],
            hold=raw["hold"],
            metadata=raw["metadata"],
            remaining=_amount(raw["remaining"]),
            balance=_amount(raw["balance"]),
            expires_at=_time(raw["expiresAt"]),
            review_url=raw["reviewUrl"],
            raw=raw,
        )


@dataclass(frozen=True)
class Agent:
    handle: str
    status: Literal["active", "paused", "revoked"]
    mandate: dict[str, Any] | None
    balance: Decimal | None
    earnings: Decimal
    remaining: Decimal | None
    key: str | None = field(repr=False)
    """Set only in the answer that created the agent."""
    raw: dict[str, Any] = field(repr=False)

    @classmethod
    def from_json(cls, raw: dict[str, Any]) -> Agent:
        return cls(
            handle=raw["handle"],
            status=raw["status"],
            mandate=raw["mandate"],
            balance=_amount(raw["balance"]),
            earnings=Decimal(raw["earnings"]),
            remaining=_amount(raw["remaining"]),
            key=raw.get("key"),
            raw=raw,
        )


@dataclass(frozen=True)
class Ledger:
    """An agent's totals, and one page of its attempts, newest first."""

    total_spent_today: Decimal
    held: Decimal
    remaining: Decimal | None
    balance: Decimal | None
    calls: list[Decision]
    next_cursor: str | None

    @classmethod
    def from_json(cls, raw: dict[str, Any]) -> Ledger:
        return cls(
            total_spent_today=Decimal(raw["totalSpentToday"]),
            held=Decimal(raw["held"]),
            remaining=_amount(raw["remaining"]),
            balance=_amount(raw["balance"]),
            calls=[Decision.from_json(call) for call in raw["calls"]],
            next_cursor=raw["nextCursor"],
        )


def _amount(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _time(text: str | None) -> datetime | None:
    # Python 3.10 does not read the Z.
    return None if text is None else datetime.fromisoformat(text.replace("Z", "+00:00"))
