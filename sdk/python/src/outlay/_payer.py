"""Answers a seller's challenges. Its caller sends each request, so it serves sync and async alike."""

from __future__ import annotations

import re
import threading
import time
import uuid
from collections.abc import Callable, Generator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from ._transport import JsonObject, segment
from .client import Outlay
from .errors import ApiError, ChallengeError, OutlayError, UnpaidError
from .models import AmountInput, Decision

IOU_DECIMALS = 9
TOKEN_MARGIN_SECONDS = 30
MAX_REMEMBERED = 1000
_SELLERS_FAULTS = ("invalid_request", "too_large", "not_found", "claim_mismatch", "forbidden")


@dataclass(frozen=True)
class PaymentPrompt:
    amount: Decimal
    payee: str
    """The counterparty that the mandate is asked about: merchant:HANDLE, or the seller's host."""
    resource: str
    address: str | None = None


@dataclass(frozen=True)
class Call:
    url: str
    origin: str
    identity: str
    """The same for a call that repeats this one."""
    idempotency_key: str | None


@dataclass(frozen=True)
class Answer:
    challenge: JsonObject | None
    receipt: JsonObject | None


# It yields the headers to add to the request, and is sent what the seller answered.
Steps = Generator[dict[str, str], Answer, None]


@dataclass
class _Session:
    """What the calls to one seller share."""

    token: str = ""
    stale_at: float = 0
    calls_in_flight: int = 0
    # One for each call. A call whose prepayment went to others may use theirs, and no more are made.
    payments_allowed: int = 0
    paid_requests: set[str] = field(default_factory=set)
    paying: threading.Lock = field(default_factory=threading.Lock)

    def live_token(self) -> str:
        return self.token if time.monotonic() < self.stale_at else ""


class Payer:
    def __init__(
        self,
        outlay: Outlay,
        approve_payment: Callable[[PaymentPrompt], bool] | None,
        wait_seconds: float,
        max_price: AmountInput | None,
    ) -> None:
        self._outlay = outlay
        self._approve_payment = approve_payment
        self._wait_seconds = wait_seconds
        self._max_price = max_price
        self._lock = threading.Lock()
        self._sessions: dict[str, _Session] = {}
        # The keys of payments whose answer never came. Repeating the call sends the same payment again.
        self._lost: dict[str, str] = {}

    def steps(self, call: Call) -> Steps:
        with self._lock:
            session = self._sessions.setdefault(call.origin, _Session())
            session.calls_in_flight += 1
            session.payments_allowed += 1
        try:
            yield from self._answer_challenges(call, session)
        finally:
            with self._lock:
                session.calls_in_flight -= 1
                session.payments_allowed = min(session.payments_allowed, session.calls_in_flight)
                if session.calls_in_flight == 0:
                    session.paid_requests.clear()
                    if not session.live_token():
                        del self._sessions[call.origin]

    def _answer_challenges(self, call: Call, session: _Session) -> Steps:
        token = session.live_token()
        met: set[str] = set()
        while True:
            headers = {"Outlay-Token": token} if token else {}
            challenge = (yield headers).challenge
            if challenge is None:
                return
            offer = _find_prepaid_offer(challenge)
            if offer is None:
                if not any(met):
                    yield from self._pay_per_call(call, challenge, headers)
                return
            if offer.refused_decision_id:
                raise UnpaidError(self._outlay.get_decision(offer.refused_decision_id))

            # Signing in first also proves that the site may speak for the merchant which it wants paid.
            request_id = offer.request_id if token else ""
            if request_id in met or (request_id and not self._prepay(call, session, offer)):
                return
            met.add(request_id)
            token = (request_id and session.live_token()) or self._sign_in(call, session, offer)

    def _sign_in(self, call: Call, session: _Session, offer: _Offer) -> str:
        made = self._post(
            "/tokens", {"merchant": offer.merchant, "maxPrice": self._max_price, "url": call.origin}
        )
        session.token = made["token"]
        session.stale_at = time.monotonic() + made["expiresInSeconds"] - TOKEN_MARGIN_SECONDS
        return str(made["token"])

    def _prepay(self, call: Call, session: _Session, offer: _Offer) -> bool:
        """Calls that were given the same request share one prompt and one payment."""
        with session.paying:
            if offer.request_id in session.paid_requests:
                return True
            if session.payments_allowed <= 0:
                return False
            self._require_consent(PaymentPrompt(offer.amount, offer.merchant, call.url))
            path = f"/payment-requests/{segment(offer.request_id)}/pay"
            self._require_approval(lambda: self._post(path, {"amount": offer.amount, "to": offer.merchant}))
            with self._lock:
                session.payments_allowed -= 1
                session.paid_requests.add(offer.request_id)
            return True

    def _pay_per_call(self, call: Call, challenge: JsonObject, headers: dict[str, str]) -> Steps:
        lost_key = self._lost.pop(call.identity, None)
        key = call.idempotency_key or lost_key or str(uuid.uuid4())
        if self._approve_payment:
            quote = self._post("/x402/quotes", {"challenge": challenge, "url": call.url})
            self._require_consent(
                PaymentPrompt(Decimal(quote["amount"]), quote["to"], call.url, quote["address"])
            )
            challenge = {**challenge, "accepts": [challenge["accepts"][quote["offerIndex"]]]}

        def ask() -> JsonObject:
            return self._post("/x402/payments", {"challenge": challenge, "url": call.url}, key)

        try:
            paid = self._require_approval(ask)
        except ApiError as error:
            if error.code != "already_closed" or call.idempotency_key:
                raise
            # The payment whose answer was lost has since been freed, so this one is not a second.
            key = str(uuid.uuid4())
            paid = self._require_approval(ask)

        try:
            answer = yield {**headers, paid["paymentHeader"]["name"]: paid["paymentHeader"]["value"]}
        except GeneratorExit:
            with self._lock:
                self._lost[call.identity] = key
                if len(self._lost) > MAX_REMEMBERED:
                    del self._lost[next(iter(self._lost))]
            raise
        transaction = str((answer.receipt or {}).get("transaction"))
        if transaction.startswith("0x"):
            # Outlay asks the chain by itself soon anyway.
            with suppress(OutlayError):
                self._post(f"/x402/payments/{paid['id']}/check", {"transaction": transaction})

    def _require_consent(self, prompt: PaymentPrompt) -> None:
        if self._approve_payment and self._approve_payment(prompt) is not True:
            raise UnpaidError(None)

    def _require_approval(self, ask: Callable[[], JsonObject]) -> JsonObject:
        answer = ask()
        if answer["status"] == "queued" and self._wait_seconds > 0:
            resolved = self._outlay.wait(answer["id"], self._wait_seconds)
            answer = ask() if resolved.approved else resolved.raw
        if answer["status"] != "approved":
            raise UnpaidError(Decision.from_json(answer))
        return answer

    def _post(self, path: str, body: Mapping[str, object], key: str | None = None) -> JsonObject:
        try:
            return self._outlay.transport.post(path, body, key, run_id=self._outlay.run_id)
        except ApiError as error:
            if error.code in _SELLERS_FAULTS:
                raise ChallengeError(str(error)) from error
            raise


@dataclass(frozen=True)
class _Offer:
    merchant: str
    amount: Decimal
    request_id: str
    refused_decision_id: str


def _find_prepaid_offer(challenge: JsonObject) -> _Offer | None:
    accepts = challenge.get("accepts")
    offers = accepts if isinstance(accepts, list) else []
    offer = next(
        (each for each in offers if isinstance(each, dict) and each.get("scheme") == "prepaid"), None
    )
    if offer is None:
        return None
    pay_to, amount, extra = offer.get("payTo"), offer.get("amount"), offer.get("extra")
    if not isinstance(pay_to, str) or not pay_to.startswith("merchant:"):
        raise ChallengeError("The challenge's payTo must be merchant:HANDLE.")
    if not isinstance(amount, str) or not re.fullmatch(r"[0-9]{1,20}", amount):
        raise ChallengeError("The challenge's amount must be a whole number of nano-dollars, as a string.")
    ids = extra if isinstance(extra, dict) else {}
    dollars = Decimal(amount) / 10**IOU_DECIMALS
    return _Offer(
        pay_to, dollars, str(ids.get("paymentRequestId") or ""), str(ids.get("refusedDecisionId") or "")
    )
