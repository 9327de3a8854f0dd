"""What the client raises. A queued or rejected payment is a value, not an error."""

from __future__ import annotations

from .models import Decision


class OutlayError(Exception):
    """The base of every error that this package raises."""


class UsageError(OutlayError, ValueError):
    """The client was given something that it cannot use. No request was made."""


class WebhookVerificationError(OutlayError):
    """The delivery is unsigned, altered or stale."""


class ChallengeError(OutlayError):
    """A seller's challenge is malformed, or offers nothing that Outlay pays. Nothing was paid."""


class UnpaidError(OutlayError):
    """A seller asked for money and got none. `status` is "declined", "queued" or "rejected".

    "declined" is the answer of your own `approve_payment`, and has no decision.
    """

    def __init__(self, decision: Decision | None) -> None:
        super().__init__(decision)
        self.decision = decision
        self.decision_id = None if decision is None else decision.id
        self.status = "declined" if decision is None else decision.status

    def __str__(self) -> str:
        if self.decision is None:
            return "approve_payment declined the payment."
        why = " ".join(detail.message for detail in self.decision.details)
        return f"Payment {self.decision_id} is {self.status}. {why}"


class UnreachableError(OutlayError):
    """No answer arrived. The request may have taken effect: repeat it with `idempotency_key` to find out."""

    def __init__(self, message: str, idempotency_key: str | None = None) -> None:
        super().__init__(message)
        self.idempotency_key = idempotency_key


class RequestTimeoutError(UnreachableError):
    """No answer arrived in time."""


class ApiError(OutlayError):
    """The server answered with an error. `code` is stable and safe to branch on."""

    def __init__(
        self,
        message: str,
        status: int = 0,
        code: str = "",
        field: str | None = None,
        request_id: str | None = None,
        retry_after_seconds: float | None = None,
        idempotency_key: str | None = None,
    ) -> None:
        super().__init__(message)
        self.status = status
        self.code = code
        self.field = field
        self.request_id = request_id
        self.retry_after_seconds = retry_after_seconds
        self.idempotency_key = idempotency_key


class InvalidRequestError(ApiError):
    """400 or 413."""


class AuthenticationError(ApiError):
    """401: the key is unknown, or its agent is revoked."""


class ForbiddenError(ApiError):
    """403."""


class NotFoundError(ApiError):
    """404."""


class ConflictError(ApiError):
    """409 or 412, such as `already_claimed`."""


class RateLimitError(ApiError):
    """429."""


class UnavailableError(ApiError):
    """500 and above."""


_ERROR_BY_STATUS: dict[int, type[ApiError]] = {
    400: InvalidRequestError,
    401: AuthenticationError,
    403: ForbiddenError,
    404: NotFoundError,
    409: ConflictError,
    412: ConflictError,
    413: InvalidRequestError,
    429: RateLimitError,
}


def error_class(status: int) -> type[ApiError]:
    if status >= 500:
        return UnavailableError
    return _ERROR_BY_STATUS.get(status, ApiError)
