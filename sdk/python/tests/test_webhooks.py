import queue
import threading
import time
import unittest
from http.server import BaseHTTPRequestHandler, HTTPServer
from unittest import mock

from support import admin, new_agent

from outlay import WebhookVerificationError, verify_webhook


class RealDelivery(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        deliveries = queue.Queue()

        class Receiver(BaseHTTPRequestHandler):
            def do_POST(self):
                deliveries.put((self.rfile.read(int(self.headers["Content-Length"])), self.headers))
                self.send_response(204)
                self.end_headers()

        with HTTPServer(("127.0.0.1", 0), Receiver) as server:
            threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
            endpoint = {"url": f"http://127.0.0.1:{server.server_port}", "events": ["decision.queued"]}
            cls.secret = admin.transport.post("/webhooks", endpoint)["secret"]
            cls.decision = new_agent(requireApprovalAbove=1).pay(2, "vendor", "Café ☕")
            cls.body = b""
            while cls.decision.id.encode() not in cls.body:
                cls.body, cls.headers = deliveries.get(timeout=60)
            server.shutdown()

    def test_gives_the_event(self):
        for body in (self.body, self.body.decode()):
            self.assertEqual(verify_webhook(body, self.headers, self.secret)["decisionId"], self.decision.id)

    def test_accepts_either_signature_during_rotation(self):
        headers = {name.title(): value for name, value in self.headers.items()}
        headers["Webhook-Signature"] = f"v1,AAAA {headers['Webhook-Signature']}"
        self.assertEqual(verify_webhook(self.body, headers, self.secret)["type"], "decision.queued")

    def test_refuses_what_is_not_that_delivery(self):
        for message, arguments in {
            "No signature": (self.body.replace(b"queued", b"approved"), self.headers, self.secret),
            "Check the secret": (self.body, self.headers, "whsec_AAAA"),
            "not a whsec_": (self.body, self.headers, ""),
            "header is missing": (self.body, {}, self.secret),
            "not parsed JSON": ({}, self.headers, self.secret),
        }.items():
            with self.subTest(message), self.assertRaisesRegex(WebhookVerificationError, message):
                verify_webhook(*arguments)

    def test_refuses_a_replay(self):
        with mock.patch("time.time", return_value=time.time() + 3600):
            with self.assertRaisesRegex(WebhookVerificationError, "timestamp"):
                verify_webhook(self.body, self.headers, self.secret)
