"""httpx transports that pay challenges within the mandate. They need the extra: outlay-sdk[httpx]."""

from __future__ import annotations

import asyncio
import base64
import hashlib
from collections.abc import Callable
from contextlib import closing, suppress

import httpx

from ._payer import Answer, Call, Payer, PaymentPrompt, Steps
from ._transport import JsonObject, parse_object
from .client import Outlay
from .errors import ChallengeError
from .models import AmountInput

__all__ = ["AsyncPayingTransport", "PayingTransport", "PaymentPrompt"]

# httpx hands a request's extensions on to the request that a redirect leads to.
_ALREADY_CHALLENGED = "outlay_already_challenged"


class PayingTransport(httpx.BaseTransport):
    """For `httpx.Client(transport=...)`. It raises `UnpaidError` where it may not pay."""

    def __init__(
        self,
        outlay: Outlay,
        *,
        approve_payment: Callable[[PaymentPrompt], bool] | None = None,
        wait_seconds: float = 0,
        max_price: AmountInput | None = None,
        transport: httpx.BaseTransport | None = None,
    ) -> None:
        self._payer = Payer(outlay, approve_payment, wait_seconds, max_price)
        self._transport = transport or httpx.HTTPTransport()

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        if request.extensions.get(_ALREADY_CHALLENGED):
            return self._transport.handle_request(request)
        request.read()
        with closing(self._payer.steps(_call_of(request))) as steps:
            headers: dict[str, str] | None = next(steps)
            sent = 0
            while headers is not None:
                response = self._transport.handle_request(_with_headers(request, headers))
                sent += 1
                if response.status_code == 402:
                    response.read()
                headers = _advance(steps, response)
        return _last_answer(request, response, sent)

    def close(self) -> None:
        self._transport.close()


class AsyncPayingTransport(httpx.AsyncBaseTransport):
    """The same for `httpx.AsyncClient` on asyncio. Outlay and `approve_payment` are called in a thread."""

    def __init__(
        self,
        outlay: Outlay,
        *,
        approve_payment: Callable[[PaymentPrompt], bool] | None = None,
        wait_seconds: float = 0,
        max_price: AmountInput | None = None,
        transport: httpx.AsyncBaseTransport | None = None,
    ) -> None:
        self._payer = Payer(outlay, approve_payment, wait_seconds, max_price)
        self._transport = transport or httpx.AsyncHTTPTransport()

    async def handle_async_request(self, request: httpx.Request) -> httpx.Response:
        if request.extensions.get(_ALREADY_CHALLENGED):
            return await self._transport.handle_async_request(request)
        await request.aread()
        steps = self._payer.steps(_call_of(request))
        try:
            headers: dict[str, str] | None = next(steps)
            sent = 0
            while headers is not None:
                response = await self._transport.handle_async_request(_with_headers(request, headers))
                sent += 1
                if response.status_code == 402:
                    await response.aread()
                headers = await asyncio.to_thread(_advance, steps, response)
        finally:
            # After a cancellation the thread may still be inside the steps, which then close as it leaves.
            with suppress(ValueError):
                steps.close()
        return _last_answer(request, response, sent)

    async def aclose(self) -> None:
        await self._transport.aclose()


def _call_of(request: httpx.Request) -> Call:
    def digest(detail: bytes) -> str:
        return hashlib.sha256(f"{request.method} {request.url}\n".encode() + detail).hexdigest()

    own_key = request.headers.get("Idempotency-Key")
    origin = f"{request.url.scheme}://{request.url.netloc.decode()}"
    return Call(str(request.url), origin, digest(request.content), own_key and digest(own_key.encode()))


def _with_headers(request: httpx.Request, added: dict[str, str]) -> httpx.Request:
    """A copy, since httpx builds a redirect from the original, which must hold no payment and no token."""
    headers = request.headers.copy()
    headers.update(added)
    return httpx.Request(
        request.method, request.url, headers=headers, stream=request.stream, extensions=request.extensions
    )


def _last_answer(request: httpx.Request, response: httpx.Response, sent: int) -> httpx.Response:
    """One call buys one thing, so whatever a paid answer redirects to is not paid for."""
    if sent > 1 and response.is_redirect:
        request.extensions = {**request.extensions, _ALREADY_CHALLENGED: True}
    return response


def _advance(steps: Steps, response: httpx.Response) -> dict[str, str] | None:
    receipt = response.headers.get("Payment-Response") or response.headers.get("X-Payment-Response")
    try:
        return steps.send(Answer(_challenge_in(response), _decode(receipt) if receipt else None))
    except StopIteration:
        return None


def _challenge_in(response: httpx.Response) -> JsonObject | None:
    """Version 2 puts the challenge in a header, and version 1 in the body."""
    if response.status_code != 402:
        return None
    header = response.headers.get("Payment-Required")
    if header is None:
        body = parse_object(response.content)
        return body if body is not None and "x402Version" in body else None
    challenge = _decode(header)
    if challenge is None:
        raise ChallengeError("The PAYMENT-REQUIRED header is not a JSON object in base64.")
    return challenge


def _decode(header: str) -> JsonObject | None:
    try:
        return parse_object(base64.b64decode(header + "=="))
    except ValueError:
        return None
