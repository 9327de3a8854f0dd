"""The sellers are real ones, which tests/api/python-sdk.test.ts serves at SELLER_URL."""

import asyncio
import os
import unittest
from decimal import Decimal

import httpx
from support import new_agent, review

from outlay import ChallengeError, UnpaidError
from outlay.paying import AsyncPayingTransport, PayingTransport

SELLER = os.environ["SELLER_URL"]


class LosesFirstPaidAnswer(httpx.HTTPTransport):
    def __init__(self):
        super().__init__()
        self.payments = []

    def handle_request(self, request):
        response = super().handle_request(request)
        if "Payment-Signature" in request.headers:
            self.payments.append(request.headers["Payment-Signature"])
            if len(self.payments) == 1:
                response.close()
                raise httpx.ReadError("The answer was lost.")
        return response


class PayingTest(unittest.TestCase):
    def client(self, agent, **options):
        transport = PayingTransport(agent, **options)
        client = httpx.Client(transport=transport, base_url=SELLER, timeout=60, follow_redirects=True)
        self.addCleanup(client.close)
        return client

    def unpaid(self, client, path):
        with self.assertRaises(UnpaidError) as caught:
            client.post(path)
        return caught.exception

    def test_an_x402_seller_is_paid_in_the_run_and_gets_the_whole_body(self):
        agent, prompts = new_agent("1").with_run("nuit-é"), []
        client = self.client(agent, approve_payment=lambda prompt: prompts.append(prompt) is None)
        self.assertEqual(client.post("/iou", content=iter([b"ti", b"des"])).text, "Report on tides")
        self.assertEqual(
            [(each.amount, each.resource) for each in prompts], [(Decimal("0.25"), f"{SELLER}/iou")]
        )
        self.assertEqual([(each.state, each.run_id) for each in agent.calls()], [("settled", "nuit-é")])

    def test_a_merchant_is_prepaid_once(self):
        agent = new_agent("1")
        client = self.client(agent)
        self.assertEqual([client.post("/prepaid").status_code for _ in range(3)], [200] * 3)
        self.assertEqual(agent.me().balance, Decimal("0.50"))
        self.assertEqual(self.unpaid(self.client(agent, max_price="0.01"), "/prepaid").status, "rejected")

    def test_an_async_burst_makes_one_prepayment(self):
        agent, prompts = new_agent("1"), []

        async def burst():
            transport = AsyncPayingTransport(
                agent, approve_payment=lambda prompt: prompts.append(prompt) is None
            )
            async with httpx.AsyncClient(transport=transport, base_url=SELLER, timeout=60) as client:
                return await asyncio.gather(*(client.post("/prepaid") for _ in range(8)))

        self.assertEqual([answer.status_code for answer in asyncio.run(burst())], [200] * 8)
        self.assertEqual([prompt.amount for prompt in prompts], [Decimal("0.50")])

    def test_declined_rejected_and_queued_are_typed(self):
        for path in ("/iou", "/prepaid"):
            agent = new_agent("1", requireApprovalAbove="0")
            declined = self.unpaid(self.client(agent, approve_payment=lambda prompt: False), path)
            self.assertEqual(
                (declined.status, declined.decision_id, list(agent.calls())), ("declined", None, [])
            )
            rejected = self.unpaid(self.client(new_agent("0")), path)
            self.assertEqual(rejected.decision.reasons, ["insufficient_balance"])
            queued = self.unpaid(self.client(agent), path)
            self.assertEqual(queued.status, "queued")
            review(queued.decision, "approve")
            self.assertEqual(self.client(agent).post(path).status_code, 200)

    def test_a_lost_answer_is_not_paid_twice(self):
        agent, transport = new_agent("1"), LosesFirstPaidAnswer()
        client = self.client(agent, transport=transport)
        self.assertRaises(httpx.ReadError, client.post, "/iou")
        client.post("/iou")
        self.assertEqual(transport.payments, [transport.payments[0]] * 2)
        self.assertEqual(agent.me().balance, Decimal("0.75"))

    def test_a_redirect_carries_no_payment_and_buys_nothing_more(self):
        agent = new_agent("1")
        answer = self.client(agent).post("/moved")
        self.assertEqual((answer.status_code, answer.url.path), (402, "/iou"))
        self.assertNotIn("Payment-Signature", answer.request.headers)
        self.assertEqual(agent.me().balance, Decimal("0.75"))

    def test_other_402s_pass_through_and_malformed_challenges_are_refused(self):
        client = self.client(new_agent("1"))
        answer = client.post("/refuse", content="Upgrade your plan")
        self.assertEqual((answer.status_code, answer.text), (402, "Upgrade your plan"))
        with self.assertRaisesRegex(ChallengeError, "accepts must not be empty"):
            client.post("/refuse", json={"x402Version": 1, "accepts": []})
