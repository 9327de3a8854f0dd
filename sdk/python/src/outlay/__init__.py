"""The Python client for Outlay."""

from .admin import OutlayAdmin
from .client import Outlay
from .errors import (
    ApiError,
    AuthenticationError,
    ConflictError,
    ForbiddenError,
    InvalidRequestError,
    NotFoundError,
    OutlayError,
    RateLimitError,
    RequestTimeoutError,
    UnavailableError,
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
    "UnreachableError",
    "UsageError",
    "WebhookVerificationError",
    "guard",
    "resume",
    "verify_webhook",
]
