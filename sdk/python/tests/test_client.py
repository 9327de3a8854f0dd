import base64
import json
import os
import threading
import unittest
from decimal import Decimal

from support import admin, new_agent, new_key, review

import outlay
from outlay import Outlay, guard, resume


class Paying(unittest.TestCase):
    def test_all_three_outcomes_are_values_and_only_an_approval_is_true(self):
        agent = new_agent(dailyLimit=100, requireApprovalAbove=50)
        decisions = [agent.pay(amount, "vendor", "Data") for amount in (1, 60, 60)]

        self.assertEqual([d.status for d in decisions], ["approved", "queued", "rejected"])
        self.assertEqual([bool(d) for d in decisions], [True, False, False])
        detail = decisions[2].details[0]
        self.assertEqual((detail.code, detail.limit, detail.remaining), ("daily_limit_exceeded", 100, 39))
        self.assertEqual((detail.resets_at.hour, detail.resets_at.utcoffset().seconds), (0, 0))

    def test_a_receipt_is_a_jws_about_the_decision(self):
        agent = new_agent()
        decision = agent.pay(2, "vendor", "Data")
        _, payload, _ = agent.get_receipt(decision.id).split(".")
        claims = json.loads(base64.urlsafe_b64decode(payload + "=="))
        self.assertEqual((claims["sub"], claims["request"]["amount"]), (decision.id, "2.00"))

    def test_amounts_stay_exact_however_they_are_written(self):
        agent = new_agent(totalLimit=Decimal("0.3000001"))
        for amount in (0.1, "$0.20", Decimal("1E-7")):
            self.assertTrue(agent.pay(amount, "vendor", "Data"))
        self.assertEqual(agent.ledger().remaining, 0)
        self.assertFalse(agent.pay(1e-9, "vendor", "Data"))

    def test_a_bad_amount_names_its_field(self):
        agent = new_agent()
        for amount in (-5, float("nan"), float("inf"), Decimal("NaN"), "0x10", ""):
            with self.subTest(amount), self.assertRaises(outlay.InvalidRequestError) as raised:
                agent.pay(amount, "vendor", "Data")
            self.assertEqual(raised.exception.field, "amount")
            self.assertTrue(raised.exception.request_id)
        self.assertEqual(agent.ledger().calls, [])

    def test_holds_are_settled_released_or_cancelled(self):
        agent = new_agent(balance=10, requireApprovalAbove=3)
        first, second, third = (agent.pay(amount, "vendor", "Data", hold=True) for amount in (2, 3, 4))

        self.assertEqual(agent.settle(first.id, "1.25").settled_amount, Decimal("1.25"))
        self.assertEqual(agent.release(second.id).state, "released")
        self.assertEqual(agent.cancel(third.id).reasons, ["cancelled"])
        ledger = agent.ledger()
        self.assertEqual((ledger.total_spent_today, ledger.held, ledger.balance), (1.25, 0, 8.75))

    def test_a_run_has_its_own_limit(self):
        agent = new_agent(perRunLimit=1)
        run = agent.with_run("夜間 run")
        self.assertEqual(run.pay(1, "vendor", "Data").run_id, "夜間 run")
        self.assertEqual(run.pay(1, "vendor", "Data").reasons, ["run_limit_exceeded"])
        self.assertTrue(agent.with_run().pay(1, "vendor", "Data"))

    def test_calls_cover_every_page(self):
        agent = new_agent()
        paid = [agent.pay(1, "vendor", "Data").id for _ in range(5)]
        self.assertEqual([call.id for call in agent.calls(page_size=2)], paid[::-1])

    def test_a_sub_agent_shares_its_parents_limit(self):
        parent = new_agent(dailyLimit=1, canDelegate=True)
        child = Outlay(parent.create_sub_agent(f"{parent.me().handle}-child", {}).key)
        self.assertEqual(child.pay(2, "vendor", "Data").details[0].agent, parent.me().handle)

    def test_errors_have_types(self):
        with self.assertRaises(outlay.AuthenticationError):
            Outlay("not-a-key").me()
        with self.assertRaises(outlay.NotFoundError):
            new_agent().get_decision("../me")
        with self.assertRaises(outlay.ConflictError):
            admin.create_agent(new_agent().me().handle)
        with self.assertRaisesRegex(outlay.UsageError, "OUTLAY_AGENT_KEY"):
            Outlay()

    def test_a_pasted_key_and_address_work(self):
        agent = Outlay(f"{new_key()}\n", base_url=f" {os.environ['OUTLAY_URL']}/api/v1/")
        self.assertEqual(agent.me().status, "active")


class Approvals(unittest.TestCase):
    def test_waiting_ends_with_the_verdict_and_one_claim_succeeds(self):
        agent = new_agent(requireApprovalAbove=1)
        queued = agent.pay(60, "a", "Data")
        self.assertEqual(agent.wait(queued.id, 0.1).status, "queued")

        threading.Timer(0.1, review, (queued, "approve")).start()
        self.assertTrue(agent.wait(queued.id))
        self.assertEqual(self.refusal(agent.claim, queued.id, 600, "a"), "claim_mismatch")
        self.assertEqual(self.refusal(agent.claim, queued.id, 60, "b"), "claim_mismatch")
        self.assertTrue(agent.claim(queued.id, 60, "a"))
        self.assertEqual(self.refusal(agent.claim, queued.id, 60, "a"), "already_claimed")

    def test_guard_settles_the_reported_cost(self):
        outcome = guard(
            new_agent(), lambda spend: spend.report_cost("0.4") or "done", amount=1, to="a", purpose="X"
        )
        self.assertEqual((outcome.value, outcome.decision.settled_amount), ("done", Decimal("0.4")))

    def test_guard_releases_the_hold_of_work_that_raises(self):
        agent = new_agent()
        with self.assertRaises(ZeroDivisionError):
            guard(agent, lambda spend: 1 / 0, amount=1, to="a", purpose="X")
        self.assertEqual(agent.ledger().calls[0].state, "released")

    def test_queued_work_runs_once_after_approval(self):
        agent, runs = new_agent(requireApprovalAbove=1), []
        queued = guard(agent, runs.append, amount=5, to="a", purpose="X")
        self.assertEqual((queued.status, runs), ("queued", []))

        review(queued.decision, "approve")
        statuses = [resume(agent, queued.decision.id, runs.append, amount=5, to="a").status for _ in range(2)]
        self.assertEqual((statuses, len(runs)), (["approved", "already_claimed"], 1))

    def refusal(self, action, *args):
        with self.assertRaises(outlay.ConflictError) as raised:
            action(*args)
        return raised.exception.code
