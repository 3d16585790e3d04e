"""The workspace password, and the signed passes that keep a browser signed in."""

import contextlib
import hashlib
import hmac
import secrets
import threading
import time
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

from itsdangerous import BadData, URLSafeTimedSerializer

from alignment.model.decision import Creator, new_id
from alignment.model.errors import AlignmentError, DamagedError
from alignment.model.notice import Notice
from alignment.storage import files
from alignment.storage.paths import WorkspacePaths

FORMAT, VERSION = "alignment access", 1
ENDED_FORMAT, ENDED_VERSION = "alignment sign-outs", 1
SHORTEST = 8
PASS_SECONDS = 30 * 24 * 3600

_ending = threading.Lock()


@dataclass(frozen=True, slots=True)
class Pass:
    id: str  # of the sign-in, which all tabs of a browser share
    holder: Creator


class Access:
    def __init__(self, workspace: Path, secret: str = "") -> None:
        """`secret` signs the passes where people sign in elsewhere. Otherwise the password's key does, if any."""
        self._paths, self._secret = WorkspacePaths(workspace), secret

    @property
    def has_password(self) -> bool:
        return self._paths.access.exists()

    def set_password(self, password: str) -> None:
        """A new password also signs everyone out."""
        if len(password) < SHORTEST:
            raise AlignmentError(Notice("password-short", shortest=SHORTEST))
        salt = secrets.token_hex(16)
        stored = {"salt": salt, "scrypt": _stretch(password, salt), "key": secrets.token_hex(32)}
        files.write_lines(self._paths.access, FORMAT, VERSION, stored, ())
        self._paths.access.chmod(0o600)

    def remove_password(self) -> None:
        self._paths.access.unlink(missing_ok=True)

    def admits(self, password: str) -> bool:
        stored = self._stored()
        return hmac.compare_digest(_stretch(password, stored["salt"]), stored["scrypt"])

    def issue(self, holder: Creator, sign_in: str = "") -> str:
        return _serializer(self._key()).dumps([sign_in or new_id(), *astuple(holder)])

    def read(self, token: str) -> Pass | None:
        """The pass, if it holds. Where nobody has to sign in it only remembers a name, for any workspace."""
        serializer = _serializer(key := self._key())
        try:
            if key:
                sign_in, *fields = serializer.loads(token, max_age=PASS_SECONDS)
            else:
                sign_in, *fields = serializer.load_payload(token.rsplit(".", 2)[0].encode())
            found = Pass(str(sign_in), Creator(*fields))
        except (BadData, ValueError, TypeError, AttributeError, AlignmentError):
            return None
        return None if self.has_ended(found.id) else found

    def end(self, sign_in: str) -> None:
        """No pass of this sign-in holds from now on, also after a restart."""
        with _ending:
            recent = {each: when for each, when in self._ended().items() if time.time() - when < PASS_SECONDS}
            ended = {"ended": recent | {sign_in: int(time.time())}}
            files.write_lines(self._paths.sign_outs, ENDED_FORMAT, ENDED_VERSION, ended, ())

    def has_ended(self, sign_in: str) -> bool:
        return sign_in in self._ended()

    def _ended(self) -> dict[str, int]:
        if not self._paths.sign_outs.exists():
            return {}
        with contextlib.suppress(DamagedError, KeyError, TypeError, ValueError):
            return dict(files.read_lines(self._paths.sign_outs, ENDED_FORMAT, ENDED_VERSION, "")[0]["ended"])
        raise DamagedError(Notice("sign-outs-damaged", file=str(self._paths.sign_outs)))

    def _key(self) -> str:
        return self._secret or (self._stored()["key"] if self.has_password else "")

    def _stored(self) -> dict[str, Any]:
        with contextlib.suppress(DamagedError):
            stored = files.read_lines(self._paths.access, FORMAT, VERSION, "")[0]
            if all(stored.get(each) and isinstance(stored[each], str) for each in ("salt", "scrypt", "key")):
                return stored
        raise DamagedError(Notice("password-damaged", file=str(self._paths.access)))


def _serializer(key: str) -> URLSafeTimedSerializer:
    return URLSafeTimedSerializer(key, salt="alignment pass", signer_kwargs={"digest_method": hashlib.sha256})


def _stretch(password: str, salt: str) -> str:
    return hashlib.scrypt(password.encode(), salt=salt.encode(), n=2**14, r=8, p=5).hex()
