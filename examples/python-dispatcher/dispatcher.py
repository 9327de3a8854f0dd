"""A tool dispatcher that asks Outlay before each call, in a Chat Completions loop through the gateway."""

from __future__ import annotations

import hashlib
import json
import os
import sys
import urllib.request
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from outlay import Outlay, guard

MAX_TURNS = 10
WAIT_SECONDS = 300
MODEL_TIMEOUT_SECONDS = 600
FARES = {"economy-101": "120.00", "business-202": "640.00"}


@dataclass(frozen=True)
class Tool:
    """Each of these tools takes one text argument."""

    description: str
    argument: str
    to: str
    price: Callable[[str], str]
    run: Callable[[str], object]


def search_flights(destination: str) -> object:
    return [{"flight": flight, "destination": destination, "fare": fare} for flight, fare in FARES.items()]


def book_flight(flight: str) -> object:
    print(f"Booked {flight}.")
    return {"booked": flight}


TOOLS = {
    "search_flights": Tool("List flights.", "destination", "flight-search", lambda _: "0.05", search_flights),
    "book_flight": Tool(
        "Book a listed flight.", "flight", "airline", lambda flight: FARES[flight], book_flight
    ),
}


def dispatch(outlay: Outlay, call_id: str, name: str, arguments: str) -> object:
    """The gate comes before the tool, and every refusal is a result that the model can read."""
    if name not in TOOLS:
        return {"status": "spend_rejected", "reasons": ["tool_not_priced"]}
    tool = TOOLS[name]
    try:
        value = json.loads(arguments)[tool.argument]
        price = tool.price(value)
    except (ValueError, TypeError, KeyError):
        return {"status": "invalid_arguments", "message": f"Give a JSON object with a valid {tool.argument}."}

    outcome = guard(
        outlay,
        lambda _spend: tool.run(value),
        amount=price,
        to=tool.to,
        purpose=f"{name} {value}"[:500],
        wait_seconds=WAIT_SECONDS,
        # The same call can then be dispatched again, after a timeout or a webhook, and runs at most once.
        idempotency_key=hashlib.sha256(
            json.dumps([outlay.run_id, call_id, name, value]).encode()
        ).hexdigest(),
    )
    if outcome.status == "approved":
        return outcome.value
    if outcome.decision is None:
        return {"status": f"spend_{outcome.status}"}
    return {
        "status": f"spend_{outcome.status}",
        "decisionId": outcome.decision.id,
        "reasons": outcome.decision.reasons,
        "message": " ".join(detail.message for detail in outcome.decision.details),
    }


def define(name: str, tool: Tool) -> object:
    schema = {
        "type": "object",
        "properties": {tool.argument: {"type": "string"}},
        "required": [tool.argument],
    }
    return {
        "type": "function",
        "function": {"name": name, "description": tool.description, "parameters": schema},
    }


def ask_model(outlay: Outlay, messages: list[Any]) -> Any:
    """Plain HTTP keeps this free of dependencies. The `openai` package takes the same address and key."""
    body = {"model": "gpt-5-mini", "messages": messages, "tools": [define(*entry) for entry in TOOLS.items()]}
    request = urllib.request.Request(
        f"{outlay.transport.base_url}/gateway/openai/v1/chat/completions",
        json.dumps(body).encode(),
        {"Authorization": f"Bearer {os.environ['OUTLAY_AGENT_KEY']}", "Outlay-Run-Id": outlay.run_id or ""},
    )
    with urllib.request.urlopen(request, timeout=MODEL_TIMEOUT_SECONDS) as response:
        return json.load(response)["choices"][0]["message"]


def main() -> None:
    outlay = Outlay().with_run()
    task = sys.argv[1] if len(sys.argv) > 1 else "Find a flight to Lisbon and book the cheapest."
    messages: list[Any] = [{"role": "user", "content": task}]
    for _ in range(MAX_TURNS):
        message = ask_model(outlay, messages)
        if not message.get("tool_calls"):
            print(message["content"])
            return
        messages.append(message)
        for call in message["tool_calls"]:
            result = dispatch(outlay, call["id"], call["function"]["name"], call["function"]["arguments"])
            messages.append({"role": "tool", "tool_call_id": call["id"], "content": json.dumps(result)})


if __name__ == "__main__":
    main()
