"""Checks Standard Webhooks signatures."""

from __future__ import annotations

import base64
import hmac
import json
import time
from collections.abc import Iterable
from typing import Any, Protocol

from .errors import WebhookVerificationError

DEFAULT_TOLERANCE_SECONDS = 300


class Headers(Protocol):
    """A dict, or any web framework's headers."""

    def items(self) -> Iterable[tuple[str, str]]:
        ...


def verify_webhook(
    body: bytes | str, headers: Headers, secret: str, *, tolerance_seconds: float = DEFAULT_TOLERANCE_SECONDS
) -> dict[str, Any]:
    """Checks a delivery's signature and age, and gives its event. Pass the body exactly as it arrived."""
    if not isinstance(body, (bytes, str)):
        raise WebhookVerificationError("The body must be the raw text or bytes, not parsed JSON.")
    content = body.encode() if isinstance(body, str) else body
    delivery_id, timestamp, signatures = (_header(headers, name) for name in ("id", "timestamp", "signature"))

    if not timestamp.isdecimal() or abs(time.time() - float(timestamp)) > tolerance_seconds:
        raise WebhookVerificationError(f"The timestamp is more than {tolerance_seconds:g} seconds from now.")
    digest = hmac.digest(_secret_bytes(secret), f"{delivery_id}.{timestamp}.".encode() + content, "sha256")
    expected = b"v1," + base64.b64encode(digest)
    # While a secret is being rotated there is one signature for each.
    if not any(hmac.compare_digest(expected, signature.encode()) for signature in signatures.split()):
        raise WebhookVerificationError("No signature matches. Check the secret, and pass the body unchanged.")

    event: dict[str, Any] = json.loads(content)
    return event


def _header(headers: Headers, suffix: str) -> str:
    for name, value in headers.items():
        if name.lower() == f"webhook-{suffix}" and value:
            return value
    raise WebhookVerificationError(f"The webhook-{suffix} header is missing.")


def _secret_bytes(secret: str) -> bytes:
    try:
        decoded = base64.b64decode(secret.strip().removeprefix("whsec_"), validate=True)
    except ValueError:
        decoded = b""
    if not decoded:
        raise WebhookVerificationError("The secret is not a whsec_ secret.")
    return decoded
