"""The workspace password, and the signed passes that keep a browser signed in."""

import base64
import hashlib
import hmac
import ipaddress
import json
import secrets
import time
from dataclasses import astuple
from pathlib import Path
from typing import Any

from alignment.model.decision import Creator
from alignment.model.errors import AlignmentError
from alignment.storage import files
from alignment.storage.paths import WorkspacePaths

FORMAT, VERSION = "alignment access", 1
SHORTEST = 8
PASS_SECONDS = 30 * 24 * 3600


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class Access:
    def __init__(self, workspace: Path) -> None:
        self._path = WorkspacePaths(workspace).access

    @property
    def has_password(self) -> bool:
        return self._path.exists()

    def set_password(self, password: str) -> None:
        """A new password also signs everyone out."""
        if len(password) < SHORTEST:
            raise AlignmentError(f"The password is too short. Use at least {SHORTEST} characters.")
        salt = secrets.token_hex(16)
        stored = {"salt": salt, "scrypt": _stretch(password, salt), "key": secrets.token_hex(32)}
        files.write_lines(self._path, FORMAT, VERSION, stored, ())
        self._path.chmod(0o600)

    def remove_password(self) -> None:
        self._path.unlink(missing_ok=True)

    def admits(self, password: str) -> bool:
        stored = self._stored()
        return hmac.compare_digest(_stretch(password, stored["salt"]), stored["scrypt"])

    def issue(self, reviewer: Creator) -> str:
        """A pass names its reviewer. Where there is a password it is signed, and it expires."""
        body = base64.urlsafe_b64encode(json.dumps([int(time.time()), *astuple(reviewer)]).encode()).decode()
        return f"{body.rstrip('=')}.{self._signature(body.rstrip('='))}"

    def holder(self, token: str) -> Creator | None:
        body, _, signature = token.partition(".")
        locked = self.has_password
        if locked and not hmac.compare_digest(signature.encode(), self._signature(body).encode()):
            return None
        try:
            issued, *fields = json.loads(base64.urlsafe_b64decode(body + "=="))
            return None if locked and time.time() - issued > PASS_SECONDS else Creator(*fields)
        except (ValueError, TypeError, AttributeError, AlignmentError):
            return None

    def _signature(self, body: str) -> str:
        return (
            hmac.new(self._stored()["key"].encode(), body.encode(), "sha256").hexdigest() if self.has_password else ""
        )

    def _stored(self) -> dict[str, Any]:
        return files.read_lines(self._path, FORMAT, VERSION, "Set the password again with `align password`.")[0]


def _stretch(password: str, salt: str) -> str:
    return hashlib.scrypt(password.encode(), salt=salt.encode(), n=2**14, r=8, p=5).hex()
