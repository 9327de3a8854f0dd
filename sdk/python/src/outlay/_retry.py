"""When to try again, and after how long."""

from __future__ import annotations

import math
import random
import time
from email.utils import parsedate_to_datetime

from .errors import ApiError, OutlayError, UnreachableError

FIRST_BACKOFF_SECONDS = 0.25
MAX_BACKOFF_SECONDS = 8.0
# A server that asks for a longer pause gets its error passed on, rather than a call that seems to hang.
MAX_RETRY_AFTER_SECONDS = 60.0
TRANSIENT_STATUSES = frozenset({408, 429, 500, 502, 503, 504})


def retry_delay_seconds(error: OutlayError, retries_so_far: int) -> float | None:
    """How long to pause before another attempt, or None where there must be none."""
    if not _may_retry(error):
        return None
    asked = error.retry_after_seconds if isinstance(error, ApiError) else None
    if asked is not None:
        return asked if asked <= MAX_RETRY_AFTER_SECONDS else None
    return min(FIRST_BACKOFF_SECONDS * 2.0**retries_so_far, MAX_BACKOFF_SECONDS) * random.uniform(0.5, 1)


def _may_retry(error: OutlayError) -> bool:
    if isinstance(error, ApiError):
        return error.status in TRANSIENT_STATUSES
    return isinstance(error, UnreachableError)


def parse_retry_after(header: str | None) -> float | None:
    """Reads both forms of Retry-After: seconds, and an HTTP date."""
    if not header:
        return None
    try:
        seconds = float(header)
    except ValueError:
        try:
            seconds = parsedate_to_datetime(header).timestamp() - time.time()
        except ValueError:
            return None
    return None if math.isnan(seconds) else max(seconds, 0.0)
