"""Creating agents, which takes an admin key. Never give that key to an agent."""

from __future__ import annotations

from collections.abc import Mapping

from ._transport import DEFAULT_MAX_RETRIES, DEFAULT_TIMEOUT_SECONDS, Transport
from .models import Agent, AmountInput


class OutlayAdmin:
    """The key and address default to OUTLAY_ADMIN_KEY and OUTLAY_URL."""

    def __init__(
        self,
        api_key: str | None = None,
        *,
        base_url: str | None = None,
        timeout_seconds: float = DEFAULT_TIMEOUT_SECONDS,
        max_retries: int = DEFAULT_MAX_RETRIES,
    ) -> None:
        self.transport = Transport(api_key, "OUTLAY_ADMIN_KEY", base_url, timeout_seconds, max_retries)

    def create_agent(
        self,
        handle: str,
        mandate: Mapping[str, object] | None = None,
        *,
        balance: AmountInput | None = None,
        parent: str | None = None,
    ) -> Agent:
        """`mandate` takes the API's field names, such as `dailyLimit`. The key is shown only once."""
        body = {"handle": handle, "mandate": mandate, "balance": balance, "parent": parent}
        return Agent.from_json(self.transport.post("/agents", body))
