"""Getting a document over HTTP, politely and within bounds."""

import contextlib
import email.utils
import functools
import hashlib
import json
import ssl
import threading
import time
import zlib
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple, TypeVar
from urllib.parse import urlsplit

from pydantic import Field

import booktts
from booktts.core import atomic, home, records
from booktts.core.errors import BookTTSError

if TYPE_CHECKING:
    import httpx

_Value = TypeVar("_Value")

_VERSION = 1
_VALIDATORS = {"If-None-Match": "etag", "If-Modified-Since": "last-modified"}
_REDIRECTS = 5
_LONGEST_WAIT = 30  # seconds; a server that asks for more is left alone until a later run
_AFTER_429 = 60  # seconds to stay away from a server that says "too many requests", and not for how long
_LONGEST_PROMISE = 86_400  # seconds that we believe of Expires and Retry-After


@dataclass(frozen=True, kw_only=True)
class Fetch:
    """The limits on fetching a document: a job file's [fetch] table."""

    timeout: Annotated[float, Field(gt=0, le=1e6)] = 15
    max_megabytes: Annotated[float, Field(gt=0, le=1e6)] = 10
    retries: Annotated[int, Field(ge=0, le=10)] = 2
    backoff: Annotated[float, Field(ge=0, le=1e6)] = 1
    contact: Annotated[str, Field(pattern=r"^[ -~]+$")] | None = None


class Document(NamedTuple):
    """A reply's body, with its type and status."""

    content: bytes
    content_type: str = ""
    status: int = 200


def _can_be_sent(validators: dict[str, str]) -> bool:
    return all(
        ask in _VALIDATORS and value.isascii() and value.isprintable() and value == value.strip()
        for ask, value in validators.items()
    )


_Promised = Annotated[float, lambda when: when <= time.time() + 2 * _LONGEST_PROMISE]  # the clock may be set back


@dataclass
class _Stored:
    """What we remember of an address."""

    validators: Annotated[dict[str, str], _can_be_sent] = field(default_factory=dict)  # for a conditional request
    content_type: str = ""
    status: int = 0
    fresh_until: _Promised = 0.0
    not_before: _Promised = 0.0
    checksum: int | None = None  # of the content
    version: int = _VERSION


class _Reply(NamedTuple):
    status: int
    headers: Mapping[str, str]
    content: bytes


class _Failure(Exception):
    def __init__(self, why: str, *, passing: bool = False, wait: float = 0.0) -> None:
        super().__init__(why)
        self.passing, self.wait = passing, wait


def is_url(source: str) -> bool:
    """Whether a source is an address, and not a file."""
    return "://" in source


def shown(url: str) -> str:
    """An address for messages, without a password or the keys in its query."""
    scheme, _, rest = url.partition("?")[0].partition("://")
    host, slash, path = rest.partition("/")
    return f"{scheme}://{host.rpartition('@')[2]}{slash}{path}"


def in_background(work: Callable[[], _Value]) -> "Future[_Value]":
    """Unlike an executor's threads, this one does not hold up the end of the program."""
    future: Future[_Value] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def fetch(url: str, limits: Fetch, parse: Callable[[Document], _Value], *, until_expires: bool = False) -> _Value:
    """The parsed document. It is remembered only if it parses, so that no 304 can bring a broken one back.

    With `until_expires`, no request is made before the time in the last reply's Expires.
    """
    place = home.cache_folder() / "fetched" / hashlib.sha256(url.encode(errors="replace")).hexdigest()[:32]
    stored, content = _recall(place)
    if until_expires and time.time() < stored.fresh_until:
        return parse(Document(content, stored.content_type, stored.status))
    try:
        if time.time() < stored.not_before:
            raise _Failure(f"the server asked us to wait {stored.not_before - time.time():.0f} s more")
        reply = _with_retries(url, stored.validators, limits)
    except _Failure as failure:
        if failure.wait:
            stored.not_before = time.time() + min(failure.wait, _LONGEST_PROMISE)
            _remember(place, stored, content)
        raise BookTTSError(f"Cannot fetch {shown(url)}: {failure}.") from failure
    if reply.status != 304:
        given = {ask: reply.headers[name] for ask, name in _VALIDATORS.items() if name in reply.headers}
        validators = {ask: value for ask, value in given.items() if _can_be_sent({ask: value})}
        stored, content = _Stored(validators, reply.headers.get("content-type", ""), reply.status), reply.content
    stored.fresh_until = time.time() + min(_seconds_until(reply.headers, "expires"), _LONGEST_PROMISE)
    value = parse(Document(content, stored.content_type, stored.status))
    _remember(place, stored, content)
    return value


def _with_retries(url: str, validators: dict[str, str], limits: Fetch) -> _Reply:
    attempt = 0
    while True:
        try:
            try:  # in a thread, since a socket's time-out bounds neither a slow drip nor a name look-up
                return in_background(lambda: _request(url, validators, limits)).result(limits.timeout)
            except TimeoutError:
                raise _Failure(f"no whole answer came in {limits.timeout:g} s", passing=True) from None
        except _Failure as failure:
            if not failure.passing or attempt == limits.retries or failure.wait > _LONGEST_WAIT:
                raise
            time.sleep(max(failure.wait, min(limits.backoff * 2**attempt, _LONGEST_WAIT)))
        attempt += 1


def _request(url: str, validators: dict[str, str], limits: Fetch) -> _Reply:
    import httpx

    agent = f"booktts/{booktts.__version__}" + (f" ({limits.contact})" if limits.contact else "")
    headers = {"User-Agent": agent, "Accept-Encoding": "gzip, deflate", **validators}
    deadline = time.monotonic() + limits.timeout
    try:
        own = httpx.URL(url)
        with httpx.Client(headers=headers, timeout=limits.timeout, verify=_tls()) as client:
            for _ in range(_REDIRECTS + 1):  # by hand: httpx would read each redirect's body, however long
                if urlsplit(url).scheme not in ("http", "https"):
                    raise _Failure("only http and https are allowed")
                with client.stream("GET", _with_credentials(httpx.URL(url), own)) as response:
                    if response.next_request:
                        url = str(response.next_request.url)
                        continue
                    status = response.status_code
                    if status not in (200, 203) and not (status == 304 and validators):
                        why = f"the server answered {status} {httpx.codes.get_reason_phrase(status)}".strip()
                        wait = _seconds_until(response.headers, "retry-after")
                        wait = wait or _AFTER_429 * (status == 429 and "retry-after" not in response.headers)
                        raise _Failure(why, passing=status in (408, 429) or status >= 500, wait=wait)
                    body = _Body(response.headers.get("content-encoding", "") if status != 304 else "", limits)
                    for chunk in response.iter_raw():
                        body.add(chunk)
                        if time.monotonic() > deadline:
                            raise TimeoutError
                    return _Reply(status, response.headers, body.whole())
    except httpx.TimeoutException as error:
        raise TimeoutError from error
    except (httpx.HTTPError, zlib.error) as error:
        raise _Failure(str(error).rstrip(".") or "the connection broke", passing=True) from error
    except (httpx.InvalidURL, ValueError) as error:
        raise _Failure(f"the address, or that of the proxy, is not valid ({error})") from error
    raise _Failure(f"it redirects more than {_REDIRECTS} times")


def _with_credentials(url: "httpx.URL", own: "httpx.URL") -> "httpx.URL":
    """A password follows a redirect only on its own server, or from there up to https."""
    same = (url.scheme, url.port) == (own.scheme, own.port) or (url.scheme, url.port, own.port) == ("https", None, None)
    return url.copy_with(userinfo=own.userinfo) if url.host == own.host and same and own.userinfo else url


@functools.cache
def _tls() -> ssl.SSLContext:
    """Loading the certificates takes longer than most requests."""
    import httpx

    return httpx.create_ssl_context()


class _Body:
    """A reply's bytes, capped after decompression."""

    def __init__(self, encoding: str, limits: Fetch) -> None:
        self._content = bytearray()
        self._most = int(limits.max_megabytes * 1e6)
        packed = encoding.lower() in ("gzip", "x-gzip", "deflate")
        self._may_be_bare = encoding.lower() == "deflate"
        self._inflater = zlib.decompressobj(zlib.MAX_WBITS | 32) if packed else None  # 32: either header

    def add(self, chunk: bytes) -> None:
        if self._may_be_bare and chunk:  # many servers leave out zlib's header
            self._may_be_bare = False
            if chunk[0] != 0x1F and (chunk[0] & 0x0F != 8 or (chunk[1:] and int.from_bytes(chunk[:2]) % 31)):
                self._inflater = zlib.decompressobj(-zlib.MAX_WBITS)
        if self._inflater and self._inflater.eof:
            raise _Failure("the reply goes on after its end")
        self._content += self._inflater.decompress(chunk, self._most + 1) if self._inflater else chunk
        if len(self._content) > self._most:
            raise _Failure(f"it is larger than {self._most / 1e6:g} MB, the max_megabytes of [fetch]")

    def whole(self) -> bytes:
        if self._inflater and not self._inflater.eof:
            raise _Failure("the reply was cut short", passing=True)
        return bytes(self._content)


def _seconds_until(headers: Mapping[str, str], name: str) -> float:
    """The time to a header's date, by the server's own clock; Retry-After may also count seconds."""
    value = headers.get(name, "").strip()
    if value.isdecimal():
        return float(value) if name == "retry-after" else 0.0
    then, now = (email.utils.parsedate_tz(text) for text in (value, headers.get("date", "")))
    with contextlib.suppress(ValueError, OverflowError):
        if then:
            return max(0.0, email.utils.mktime_tz(then) - (email.utils.mktime_tz(now) if now else time.time()))
    return 0.0


def _recall(place: Path) -> tuple[_Stored, bytes]:
    with contextlib.suppress(OSError, ValueError):
        head, _, content = place.read_bytes().partition(b"\n")
        stored = records.parsed(_Stored, head, _VERSION)
        if stored.checksum in (None, zlib.crc32(content)):  # or each 304 would bring the damage back
            return stored, content
    return _Stored(), b""


def _remember(place: Path, stored: _Stored, content: bytes) -> None:
    with contextlib.suppress(BookTTSError):  # it only saves a request
        stored.checksum = zlib.crc32(content)
        atomic.make_folder(place.parent)
        atomic.write_bytes(place, json.dumps(asdict(stored)).encode() + b"\n" + content)
