"""Fetch a zip file with retries. The file appears under its name only once it is whole."""

import time
import zipfile
import zlib
from pathlib import Path

import requests

from alignment.model.errors import AlignmentError
from alignment.model.progress import Progress, silent
from alignment.storage.files import replacing

ATTEMPTS = 4
PAUSE = 1.0  # seconds before the second attempt; doubled each time


class DownloadError(AlignmentError):
    """Carries the cause alone. The caller knows the cure."""


def fetch_zip(url: str, path: Path, progress: Progress = silent) -> None:
    with replacing(path) as partial:
        validator: dict[str, str] = {}
        for attempt in range(ATTEMPTS):
            try:
                _fetch(url, partial, validator, progress)
                _verify(partial)
                return
            except (requests.RequestException, DownloadError) as error:
                if attempt == ATTEMPTS - 1:
                    raise DownloadError(f"Could not download {url}: {_cause(error)}.") from error
                time.sleep(PAUSE * 2**attempt)


def _fetch(url: str, partial: Path, validator: dict[str, str], progress: Progress) -> None:
    """Continue a cut transfer where the server can vouch that the file is still the same."""
    done = partial.stat().st_size if validator and partial.exists() else 0
    headers = {"Accept-Encoding": "identity", **({"Range": f"bytes={done}-", **validator} if done else {})}
    validator.clear()
    with requests.get(url, headers=headers, stream=True, timeout=(10, 60)) as response:
        if not response.ok:
            raise DownloadError(f"the server answered {response.status_code} {response.reason}")
        if version := response.headers.get("ETag") or response.headers.get("Last-Modified"):
            validator["If-Range"] = version
        done = done if response.status_code == 206 else 0
        length = response.headers.get("Content-Length", "")
        total = done + int(length) if length.isdigit() else 0
        with partial.open("ab" if done else "wb") as file:
            for block in response.iter_content(1 << 16):
                done += file.write(block)
                progress(f"Downloading {url.rpartition('/')[2]}", done, total)


def _verify(partial: Path) -> None:
    try:
        with zipfile.ZipFile(partial) as archive:
            if archive.testzip() is None:
                return
    except (zipfile.BadZipFile, zlib.error, EOFError):
        pass
    with partial.open("rb") as file:
        page = file.read(200).lstrip().startswith(b"<")
    partial.unlink()
    raise DownloadError("the server sent a web page in place of the zip" if page else "the zip arrived damaged")


def _cause(error: Exception) -> str:
    if isinstance(error, requests.Timeout):
        return "the server did not answer in time"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the connection was cut"
    if isinstance(error, requests.ConnectionError):
        return "the server cannot be reached"
    return str(error)
