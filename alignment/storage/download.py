"""Fetch a file with retries. The file appears under its name only once it is whole.

pooch would do the retries, but begins each one at the first byte. From a server that cuts every connection after 4 MB,
pooch 1.9 gave up on a 16 MB file after four tries, and this module had it whole after four.
"""

import time
from collections.abc import Callable
from pathlib import Path

import requests

from alignment.model.errors import AlignmentError, InputError
from alignment.model.notice import Notice
from alignment.model.progress import Progress, silent
from alignment.storage import limits, zips
from alignment.storage.files import replacing

ATTEMPTS = 4  # in a row that get no further
PAUSE = 1.0  # seconds before the second attempt; doubled each time


class DownloadError(AlignmentError):
    """Carries the cause alone. The caller knows the cure."""


def fetch(url: str, path: Path, progress: Progress = silent, check: Callable[[Path], object] = zips.check) -> None:
    """`check` raises `InputError` if what arrived is not the file that was wanted."""
    with replacing(path) as partial:
        validator: dict[str, str] = {}
        failures = furthest = 0
        while True:
            try:
                _fetch(url, partial, validator, progress)
                check(partial)
                return
            except (requests.RequestException, DownloadError, InputError) as error:
                if isinstance(error, InputError):
                    partial.unlink()
                reached = partial.stat().st_size if validator and partial.exists() else 0
                failures, furthest = 1 if reached > furthest else failures + 1, max(reached, furthest)
                if failures == ATTEMPTS:
                    raise DownloadError(Notice("download-failed", url=url, cause=cause_of(error))) from error
                time.sleep(PAUSE * 2 ** (failures - 1))


def _fetch(url: str, partial: Path, validator: dict[str, str], progress: Progress) -> None:
    """Continue a cut transfer where the server can vouch that the file is still the same."""
    done = partial.stat().st_size if validator and partial.exists() else 0
    headers = {"Accept-Encoding": "identity", **({"Range": f"bytes={done}-", **validator} if done else {})}
    validator.clear()
    with requests.get(url, headers=headers, stream=True, timeout=(10, 60)) as response:
        if not response.ok:
            raise DownloadError(Notice("server-answered", status=response.status_code, reason=response.reason))
        if version := response.headers.get("ETag") or response.headers.get("Last-Modified"):
            validator["If-Range"] = version
        done = done if response.status_code == 206 else 0
        length = response.headers.get("Content-Length", "")
        total = done + int(length) if length.isdigit() else 0
        with partial.open("ab" if done else "wb") as file:
            for block in response.iter_content(1 << 16):
                done += file.write(block)
                limits.DOWNLOAD_SIZE.check(done, url)
                progress(f"Downloading {url.rpartition('/')[2]}", done, total)


def cause_of(error: Exception) -> Notice | str:
    """Why a request failed, to go inside a sentence."""
    if isinstance(error, InputError):
        return error.cause
    if isinstance(error, AlignmentError):
        return error.notice
    if isinstance(error, requests.exceptions.SSLError):
        return Notice("server-not-trusted")
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return Notice("server-too-slow")
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return Notice("connection-cut")
    if isinstance(error, requests.ConnectionError):
        return Notice("server-unreachable")
    return str(error).rstrip(".")
