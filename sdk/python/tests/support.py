"""These tests need a running server: tests/api/python-sdk.test.ts starts one and then runs them."""

import http.client
import os
import threading
import uuid
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from outlay import Outlay, OutlayAdmin

admin = OutlayAdmin()


def new_key(balance=None, **mandate):
    return admin.create_agent(f"py-{uuid.uuid4().hex[:8]}", mandate, balance=balance).key


def new_agent(balance=None, **mandate):
    return Outlay(new_key(balance, **mandate), timeout_seconds=60)


def review(decision, verdict):
    admin.transport.post(f"/decisions/{decision.id}/{verdict}", {})


def start_relay(test, script):
    """Stands between the client and Outlay. Each request takes the next step of `script`, or else "pass".

    "drop" passes the request on and loses the answer, "hang" never answers, and (status, headers) answers
    without asking Outlay. Gives the relay's address and the Idempotency-Key of each request that it saw.
    """
    steps, keys, finished = iter(script), [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            keys.append(self.headers["Idempotency-Key"])
            step = next(steps, "pass")
            if step == "hang":
                finished.wait()
            elif isinstance(step, tuple):
                self.answer(*step, b"")
            else:
                upstream = http.client.HTTPConnection(urlsplit(os.environ["OUTLAY_URL"]).netloc)
                upstream.request("POST", self.path, body, dict(self.headers))
                response = upstream.getresponse()
                content = response.read()
                upstream.close()
                if step == "pass":
                    self.answer(response.status, {}, content)

        def answer(self, status, headers, content):
            self.send_response(status)
            for name, value in {**headers, "Content-Length": len(content)}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

        def log_message(self, *args):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    for undo in (server.server_close, server.shutdown, finished.set):
        test.addCleanup(undo)
    return f"http://127.0.0.1:{server.server_port}", keys
