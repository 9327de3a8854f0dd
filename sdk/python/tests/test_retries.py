import unittest
from unittest import mock

from support import new_key, start_relay

import outlay
from outlay import Outlay


class Retries(unittest.TestCase):
    def setUp(self):
        self.key = new_key(dailyLimit=1)
        self.sleep = mock.patch("time.sleep").start()
        self.addCleanup(mock.patch.stopall)

    def client(self, script, **options):
        url, self.keys = start_relay(self, script)
        return Outlay(self.key, base_url=url, **{"timeout_seconds": 60, **options})

    def test_ten_lost_answers_make_one_charge(self):
        decision = self.client(["drop"] * 10, max_retries=10).pay(1, "vendor", "Data")
        self.assertEqual((len(self.keys), len(set(self.keys))), (11, 1))
        self.assertEqual([call.id for call in Outlay(self.key).calls()], [decision.id])

    def test_a_claim_survives_a_lost_answer(self):
        decision = Outlay(self.key).pay(1, "vendor", "Data", hold=True)
        self.assertTrue(self.client(["drop"]).claim(decision.id, 1, "vendor"))

    def test_a_refusal_is_not_retried(self):
        self.assertEqual(self.client([]).pay(2, "vendor", "Data").status, "rejected")
        self.assertEqual(len(self.keys), 1)

    def test_retry_after_is_honoured(self):
        script = [(429, {"Retry-After": "7"}), (503, {"Retry-After": "Wed, 21 Oct 2015 07:28:00 GMT"})]
        self.assertTrue(self.client(script).pay(1, "vendor", "Data"))
        self.assertEqual(self.sleep.call_args_list, [mock.call(7), mock.call(0)])

    def test_a_very_long_retry_after_is_passed_on(self):
        with self.assertRaises(outlay.RateLimitError) as raised:
            self.client([(429, {"Retry-After": "3600"})]).pay(1, "vendor", "Data")
        self.assertEqual((raised.exception.retry_after_seconds, len(self.keys)), (3600, 1))

    def test_retries_end(self):
        with self.assertRaises(outlay.UnavailableError):
            self.client([(503, {})] * 9).pay(1, "vendor", "Data")
        self.assertEqual(len(self.keys), 4)

    def test_a_timeout_carries_the_key_to_repeat_with(self):
        with self.assertRaises(outlay.RequestTimeoutError) as raised:
            self.client(["hang"], timeout_seconds=0.2, max_retries=0).pay(
                1, "vendor", "Data", idempotency_key="k"
            )
        self.assertEqual(raised.exception.idempotency_key, "k")

    def test_a_redirect_is_not_followed(self):
        with self.assertRaisesRegex(outlay.ApiError, "redirects to /elsewhere"):
            self.client([(302, {"Location": "/elsewhere"})]).pay(1, "vendor", "Data")

    def test_a_200_that_is_not_outlays_approves_nothing(self):
        with self.assertRaisesRegex(outlay.ApiError, "not Outlay's"):
            self.client([(200, {})]).pay(1, "vendor", "Data")
