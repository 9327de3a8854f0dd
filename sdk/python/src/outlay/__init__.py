"""The Python client for Outlay."""

from .admin import OutlayAdmin
from .client import Outlay
from .errors import (
    ApiError,
    AuthenticationError,
    ChallengeError,
    ConflictError,
    ForbiddenError,
    InvalidRequestError,
    NotFoundError,
    OutlayError,
    RateLimitError,
    RequestTimeoutError,
    UnavailableError,
    UnpaidError,
    UnreachableError,
    UsageError,
    WebhookVerificationError,
)
from .guarding import Outcome, Spend, guard, resume
from .models import Agent, AmountInput, Decision, Detail, Ledger
from .webhooks import verify_webhook

__all__ = [
    "Agent",
    "AmountInput",
    "ApiError",
    "AuthenticationError",
    "ChallengeError",
    "ConflictError",
    "Decision",
    "Detail",
    "ForbiddenError",
    "InvalidRequestError",
    "Ledger",
    "NotFoundError",
    "Outcome",
    "Outlay",
    "OutlayAdmin",
    "OutlayError",
    "RateLimitError",
    "RequestTimeoutError",
    "Spend",
    "UnavailableError",
    "UnpaidError",
    "UnreachableError",
    "UsageError",
    "WebhookVerificationError",
    "guard",
    "resume",
    "verify_webhook",
]
