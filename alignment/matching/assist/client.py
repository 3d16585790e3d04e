"""Talk to a server that speaks OpenAI's chat protocol. Its key goes into one header, and into nothing else."""

import email.utils
import ipaddress
import json
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

import requests

from alignment.model.errors import AlignmentError
from alignment.model.notice import Notice
from alignment.storage.download import cause_of

ATTEMPTS = 6
PAUSE = 1.0  # seconds before the second attempt; doubled each time
TIMEOUT = 300.0  # seconds for one reply; a model on a laptop is slow
_LONGEST_WAIT = 300  # seconds that a busy server may ask for
_LONGEST_REPLY = 2_000_000  # bytes
# Servers differ in what they refuse. Each refusal moves on to a plainer request, for the rest of the run.
_EXTRAS = (("temperature", "response_format"), ("response_format",), ("temperature",), ())


class ServiceError(AlignmentError):
    """Asking again now would not help."""


class NoReply(AlignmentError):
    """This message got no usable reply, but another or a shorter one may."""


class TooSlow(NoReply):
    """The reply did not come in time."""


@dataclass(frozen=True)
class Service:
    url: str  # of the chat completions
    model: str
    key: str = field(default="", repr=False)
    timeout: float = TIMEOUT

    @classmethod
    def at(cls, address: str, model: str, key: str = "", timeout: float = TIMEOUT) -> "Service":
        """From an address as services state it: with or without /v1, or in full."""
        address, key = address.strip(), key.strip()
        try:
            parts = urlsplit(address if "://" in address else f"//{address}")
            usable = parts.hostname and parts.port != 0 and parts.scheme in ("", "http", "https")
        except ValueError:
            usable = False
        if not usable or re.search(r"[\s\\]", address):
            raise AlignmentError(Notice("assist-bad-address"))
        if "@" in parts.netloc:
            raise AlignmentError(Notice("assist-key-in-address"))
        if not model.strip():
            raise AlignmentError(Notice("assist-no-model"))
        if not re.fullmatch(r"[!-~]*", key):
            raise AlignmentError(Notice("assist-bad-key"))
        path = (parts.path.rstrip("/") or "/v1").removesuffix("/chat/completions") + "/chat/completions"
        scheme = parts.scheme or ("http" if _is_loopback(parts.hostname or "") else "https")
        return cls(parts._replace(scheme=scheme, path=path, fragment="").geturl(), model.strip(), key, timeout)

    @property
    def host(self) -> str:
        """What messages name. The rest of an address may hold a secret."""
        return urlsplit(self.url).netloc

    @property
    def is_local(self) -> bool:
        return _is_loopback(urlsplit(self.url).hostname or "")

    @property
    def is_encrypted(self) -> bool:
        return self.url.startswith("https:")


class Client:
    """`tick` is called often while waiting, and may raise to end the wait."""

    def __init__(self, service: Service, tick: Callable[[], None]) -> None:
        self._service, self._tick = service, tick
        self._plainness = 0
        self._reached = False

    def ask(self, prompt: str, schema: dict[str, Any]) -> str:
        """The text of the model's reply."""
        host, plainness, failures = self._service.host, self._plainness, 0
        while True:
            try:
                response, body = self._post(prompt, schema, _EXTRAS[plainness])
            except requests.RequestException as error:
                cause, wait = self._cause(error), 0.0
            else:
                status, wait = response.status_code, _retry_after(response)
                if status == 200:
                    self._plainness = plainness
                    return self._content(body)
                cause = Notice("assist-server-said", status=status, said=self._said(body) or "no reason")
                self._refuse_for_good(status, body, cause)
                if status in (400, 413, 422):
                    if (plainness := plainness + 1) == len(_EXTRAS):
                        raise NoReply(cause)
                    continue
                if status == 500 and failures:  # some servers fail in this way on a schema
                    plainness = min(plainness + 1, len(_EXTRAS) - 1)
            failures += 1
            if failures >= (ATTEMPTS if self._reached else 2) or wait > _LONGEST_WAIT:
                code = "assist-service-busy" if self._reached else "assist-service-unreachable"
                raise ServiceError(Notice(code, host=host, cause=cause))
            self._wait(max(wait, PAUSE * 2 ** (failures - 1)))

    def _post(self, prompt: str, schema: dict[str, Any], extras: tuple[str, ...]) -> tuple[requests.Response, bytes]:
        service = self._service
        shape = {"type": "json_schema", "json_schema": {"name": "answers", "strict": True, "schema": schema}}
        optional = {"temperature": 0, "response_format": shape}
        order = {"model": service.model, "messages": [{"role": "user", "content": prompt}], "stream": False}
        order |= {name: optional[name] for name in extras}
        deadline, body = time.monotonic() + service.timeout, b""
        with requests.Session() as session:
            session.trust_env = not service.is_local  # no proxy between two programs on one computer
            # A redirect would take the terms to someone whom the user did not agree to.
            response = session.post(
                service.url,
                json=order,
                auth=self._sign,
                timeout=(10, service.timeout),
                stream=True,
                allow_redirects=False,
            )
            self._reached = True
            with response:
                for block in response.iter_content(1 << 12):
                    body += block
                    if len(body) > _LONGEST_REPLY:
                        raise NoReply(Notice("assist-reply-too-long"))
                    if time.monotonic() > deadline:
                        raise requests.ReadTimeout
        return response, body

    def _sign(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        if self._service.key:
            request.headers["Authorization"] = f"Bearer {self._service.key}"
        return request

    def _cause(self, error: requests.RequestException) -> Notice:
        cause = cause_of(error)
        if cause == Notice("server-too-slow") and not isinstance(error, requests.ConnectTimeout):
            raise TooSlow(cause) from None
        # The library's own words may quote the whole address.
        return cause if isinstance(cause, Notice) else Notice("server-unreachable")

    def _refuse_for_good(self, status: int, body: bytes, cause: Notice) -> None:
        host, model = self._service.host, self._service.model
        if status in (401, 403):
            raise ServiceError(Notice("assist-key-refused", host=host, cause=cause))
        if status == 402 or b"insufficient_quota" in body:
            raise ServiceError(Notice("assist-no-credit", host=host, cause=cause))
        if status < 500 and status not in (400, 408, 409, 413, 422, 425, 429):
            raise ServiceError(Notice("assist-wrong-address", host=host, model=model, cause=cause))

    def _content(self, body: bytes) -> str:
        try:
            content = json.loads(body)["choices"][0]["message"]["content"] or ""
            if isinstance(content, list):
                content = "".join(part.get("text", "") for part in content)
            return self._without_key(content)
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise NoReply(Notice("assist-not-a-reply")) from None

    def _said(self, body: bytes) -> str:
        """The server's reason for a refusal, where it gives one in the protocol's form."""
        try:
            error = json.loads(body)["error"]
            message = self._without_key(error["message"] if isinstance(error, dict) else error)
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            return ""
        return "".join(filter(str.isprintable, " ".join(message.split())))[:200].rstrip(".")

    def _without_key(self, text: str) -> str:
        # Local servers are given any short word as a key, which may well stand in a reply.
        return text.replace(self._service.key if len(self._service.key) > 7 else "\0", "…")

    def _wait(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while (left := end - time.monotonic()) > 0:
            self._tick()
            time.sleep(min(left, 0.25))


def _retry_after(response: requests.Response) -> float:
    """Seconds, which the header gives as a number or as a time."""
    asked = response.headers.get("Retry-After", "")
    try:
        return (
            float(asked) if asked[:1].isdigit() else email.utils.parsedate_to_datetime(asked).timestamp() - time.time()
        )
    except ValueError:
        return 0.0


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
