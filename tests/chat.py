"""A stand-in for a chat service on loopback, which acts out a list of faults and then answers properly."""

import contextlib
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

WORDS = {"incudine": ("anvil", "tool"), "martello": ("hammer", "tool"), "tossico": ("poison", "material")}


def asked_in(prompt):
    return [json.loads(line) for line in prompt.splitlines() if line.startswith('{"term"')]


def answer(term):
    if "candidates" in term:
        wanted = WORDS.get(term["label"], ("?",))[0]
        return {"order": [each[:5] for each in term["candidates"] if each[7:].startswith(wanted)]}
    english, kind = WORDS.get(term["label"], ("thing", "object"))
    return {"english": [english], "kind": kind}


class Handler(BaseHTTPRequestHandler):
    """A fault is a status, a word, or a function from the terms to the reply's text."""

    def do_POST(self):
        order = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        terms, key = asked_in(order["messages"][0]["content"]), self.headers.get("Authorization", "")
        self.server.seen.append({"path": self.path, "key": key, "order": order, "labels": [x["label"] for x in terms]})
        fault = self.server.faults.pop(0) if self.server.faults else None
        if fault == "silence":
            self.server.over.wait()
        elif isinstance(fault, int):
            self.send(fault, json.dumps({"error": {"message": f"No, not with {key}."}}))
        elif fault == "page":
            self.send(200, "<html>Welcome")
        elif fault != "hang up":
            text = fault(terms) if fault else json.dumps({each["term"]: answer(each) for each in terms})
            self.send(200, json.dumps({"choices": [{"message": {"role": "assistant", "content": text}}]}))

    def send(self, status, body):
        self.send_response(status)
        self.send_header("Retry-After", self.server.retry_after)
        self.send_header("Location", f"{self.server.url}/elsewhere")
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


@contextlib.contextmanager
def serving():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.faults, server.seen, server.over, server.retry_after = [], [], threading.Event(), "0"
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.over.set()
            server.shutdown()
