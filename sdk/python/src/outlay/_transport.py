"""Authentication, timeouts, idempotency, retries and errors."""

from __future__ import annotations

import http.client
import json
import math
import os
import re
import time
import urllib.error
import urllib.request
import uuid
from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any
from urllib.parse import quote, urlencode

from ._retry import parse_retry_after, retry_delay_seconds
from .errors import ApiError, OutlayError, RequestTimeoutError, UnreachableError, UsageError, error_class

DEFAULT_BASE_URL = "http://127.0.0.1:3000"
DEFAULT_TIMEOUT_SECONDS = 10.0
DEFAULT_MAX_RETRIES = 3
_HEADER_VALUE = re.compile(r"[\x20-\x7e]+")

JsonObject = dict[str, Any]


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """Following a redirect would turn a payment into a GET, and take the key to another host."""

    def redirect_request(self, *args: object, **kwargs: object) -> None:
        return None


class Transport:
    def __init__(
        self,
        api_key: str | None,
        key_variable: str,
        base_url: str | None,
        timeout_seconds: float,
        max_retries: int,
    ) -> None:
        self._api_key = (api_key if api_key is not None else os.environ.get(key_variable, "")).strip()
        if not self._api_key:
            raise UsageError(f"No key was given. Pass api_key, or set {key_variable}.")
        if not _HEADER_VALUE.fullmatch(self._api_key):
            raise UsageError("The key has a line break or a character outside ASCII. Copy it again.")
        self.base_url = _read_base_url(base_url or os.environ.get("OUTLAY_URL") or DEFAULT_BASE_URL)
        self.timeout_seconds = timeout_seconds
        self._max_retries = max_retries
        self._opener = urllib.request.build_opener(_NoRedirects)

    def get(
        self, path: str, query: Mapping[str, object] | None = None, wait_seconds: float = 0
    ) -> JsonObject:
        given = without_none(query or {})
        request = self._build("GET", f"{path}?{urlencode(given)}" if given else path, None, None)
        return self._send(request, self.timeout_seconds + wait_seconds)

    def post(
        self,
        path: str,
        body: Mapping[str, object],
        idempotency_key: str | None = None,
        run_id: str | None = None,
    ) -> JsonObject:
        """Every attempt carries the same Idempotency-Key, so a retry cannot act twice."""
        key = str(uuid.uuid4()) if idempotency_key is None else idempotency_key
        if not _HEADER_VALUE.fullmatch(key):
            raise UsageError("idempotency_key must be one or more printable ASCII characters.")
        data = json.dumps(_to_json(without_none(body))).encode()
        request = self._build("POST", path, data, key)
        if run_id is not None:
            # A header holds bytes, one for each character, so other scripts travel as their UTF-8.
            request.add_header("Outlay-Run-Id", run_id.encode().decode("latin-1"))
        return self._send(request, self.timeout_seconds)

    def _build(self, method: str, path: str, data: bytes | None, key: str | None) -> urllib.request.Request:
        headers = {"Accept": "application/json", "Authorization": f"Bearer {self._api_key}"}
        if key is not None:
            headers.update({"Content-Type": "application/json", "Idempotency-Key": key})
        return urllib.request.Request(f"{self.base_url}/api/v1{path}", data, headers, method=method)

    def _send(self, request: urllib.request.Request, timeout_seconds: float) -> JsonObject:
        retries = 0
        while True:
            try:
                return self._attempt(request, timeout_seconds)
            except OutlayError as error:
                delay = retry_delay_seconds(error, retries) if retries < self._max_retries else None
                if delay is None:
                    raise
            time.sleep(delay)
            retries += 1

    def _attempt(self, request: urllib.request.Request, timeout_seconds: float) -> JsonObject:
        key = request.get_header("Idempotency-key")
        try:
            try:
                response = self._opener.open(request, timeout=timeout_seconds)
            except urllib.error.HTTPError as answer:
                response = answer
            with response:
                content = response.read()
        except (OSError, http.client.HTTPException) as cause:
            if isinstance(getattr(cause, "reason", cause), TimeoutError):
                message = f"Outlay at {self.base_url} did not answer within {timeout_seconds:g} seconds."
                raise RequestTimeoutError(message, key) from cause
            raise UnreachableError(f"Could not reach Outlay at {self.base_url}.", key) from cause

        body = parse_object(content)
        # A 402 carries a queued or rejected decision, which is an answer like any other.
        if body is not None and "error" not in body and (response.status < 300 or response.status == 402):
            return body
        raise self._to_error(response.status, response.headers, body, key)

    def _to_error(
        self, status: int, headers: http.client.HTTPMessage, body: JsonObject | None, key: str | None
    ) -> ApiError:
        error = (body or {}).get("error")
        fields = error if isinstance(error, dict) else {}
        if "Location" in headers:
            fallback = (
                f"{self.base_url} redirects to {headers['Location']}. Set base_url to the final address."
            )
        else:
            fallback = f"{self.base_url} answered {status} with a body that is not Outlay's. Check base_url."
        return error_class(status)(
            fields.get("message", fallback),
            status=status,
            code=fields.get("code", "unexpected_response"),
            field=fields.get("field"),
            request_id=fields.get("requestId"),
            retry_after_seconds=parse_retry_after(headers.get("Retry-After")),
            idempotency_key=key,
        )


def segment(value: str) -> str:
    """Keeps a caller's text inside one path segment."""
    if value in ("", ".", ".."):
        raise UsageError(f'"{value}" is not a handle or an id.')
    return quote(value, safe="")


def without_none(fields: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in fields.items() if value is not None}


def _read_base_url(text: str) -> str:
    """Takes the installation's address with or without a closing slash or /api/v1."""
    address = text.strip().rstrip("/").removesuffix("/api/v1")
    if not re.fullmatch(r"https?://\S+", address, re.IGNORECASE):
        raise UsageError(f'base_url must be an address such as {DEFAULT_BASE_URL}, not "{text}".')
    return address


def _to_json(value: object) -> object:
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, float) and not math.isfinite(value):
        # As text it reaches the server, which refuses it and names the field.
        return str(value)
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {name: _to_json(part) for name, part in value.items()}
    if isinstance(value, (list, tuple)):
        return [_to_json(part) for part in value]
    return value


def parse_object(content: bytes) -> JsonObject | None:
    try:
        body = json.loads(content)
    except ValueError:
        return None
    return body if isinstance(body, dict) else None
