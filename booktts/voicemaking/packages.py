"""Getting files out of a folder, an archive or a Debian package, and that package from apt."""

import io
import lzma
import shutil
import subprocess
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from booktts.core.errors import BookTTSError, reason

_LARGEST = 5_000_000  # bytes of one file that we want
_MOST = 500_000_000
_APT_SECONDS = 1800
# zipfile raises OSError for a place before the file's start, and RuntimeError for a method or a password that it lacks.
_DAMAGE = (
    tarfile.TarError,
    zipfile.BadZipFile,
    lzma.LZMAError,
    zlib.error,
    EOFError,
    ValueError,
    OSError,
    RuntimeError,
)
# Lists of our own need no root, and leave the system's as they are; so its hooks have nothing to do.
_PRIVATE_LISTS = """Dir::State::Lists "{0}/lists"; Dir::Cache "{0}/cache"; Acquire::Languages "none";
#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
"""


def read(source: Path, endings: tuple[str, ...]) -> dict[str, bytes]:
    """The files whose names end so, by their paths inside `source`. Nothing is unpacked to disk."""
    if not source.exists():
        raise BookTTSError(f"Cannot read {source}: no such file or folder. Check the path.")
    files, total = {}, 0
    try:
        for name, size, opened in _members(source):
            if name.endswith(endings) and size <= _LARGEST and (total := total + size) <= _MOST and (file := opened()):
                with file:
                    files[str(PurePosixPath(name))] = file.read()
    except PermissionError as error:
        raise BookTTSError(f"Cannot read {error.filename}: {reason(error)}. Mend that.") from error
    except _DAMAGE as error:
        raise BookTTSError(
            f"{source} is damaged, or is not a .deb, .zip or .tar archive. Download it again."
        ) from error
    return files


def download(package: str, folder: Path) -> Path:
    """The package's .deb, fetched into `folder` by apt."""
    if not shutil.which("apt-get"):
        raise BookTTSError("there is no apt-get on this machine")
    if _apt(folder, "download", package).returncode:
        for name in ("lists", "cache/archives"):
            (folder / name / "partial").mkdir(parents=True)
        settings = folder / "apt.conf"
        settings.write_text(_PRIVATE_LISTS.format(folder), "utf-8")
        update = _apt(folder, "-c", str(settings), "update")
        if (failure := _apt(folder, "-c", str(settings), "download", package)).returncode:
            causes = [line for line in (update.stderr + failure.stderr).splitlines() if "Failed to fetch" in line]
            last = (causes or failure.stderr.splitlines() or ["it failed"])[-1]
            raise BookTTSError(f"apt-get could not download {package} ({last})")
    for path in folder.glob("*.deb"):
        return path
    raise BookTTSError(f"apt-get did not download {package}")


def _apt(folder: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    try:
        return subprocess.run(
            ["apt-get", "-q", *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_APT_SECONDS,
        )
    except subprocess.TimeoutExpired as error:
        raise BookTTSError("apt-get took more than half an hour") from error


Member = tuple[str, int, Callable[[], IO[bytes] | None]]


def _members(source: Path) -> Iterator[Member]:
    if source.is_dir():
        for path in filter(Path.is_file, sorted(source.rglob("*"))):
            yield path.relative_to(source).as_posix(), path.stat().st_size, partial(io.FileIO, path)
        return
    with source.open("rb") as file:
        start = file.read(8)
        if start.startswith(b"PK"):
            with zipfile.ZipFile(file) as archive:
                yield from ((one.filename, one.file_size, partial(archive.open, one)) for one in archive.infolist())
        elif start != b"!<arch>\n":
            file.seek(0)
            yield from _tar_members(file)
        elif not _seek_data(file).endswith(b".zst"):
            yield from _tar_members(file)
        elif shutil.which("dpkg-deb"):  # Ubuntu's compression, which Python lacks
            command = ["dpkg-deb", "--fsys-tarfile", str(source.absolute())]
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as unpacker:
                assert unpacker.stdout
                yield from _tar_members(unpacker.stdout)
        else:
            raise BookTTSError(
                f"{source} is packed with zstd. Unpack it, and give the folder; or use Debian's package."
            )


def _seek_data(file: IO[bytes]) -> bytes:
    """Move to the start of a .deb's data archive, and give its name."""
    while True:
        header = file.read(60)
        name, size = header[:16].rstrip(b" /"), abs(int(header[48:58]))
        if name.startswith(b"data.tar"):
            return name
        file.seek(size + size % 2, io.SEEK_CUR)


def _tar_members(file: IO[bytes]) -> Iterator[Member]:
    with tarfile.open(fileobj=file, mode="r|*") as archive:
        yield from ((one.name, one.size, partial(archive.extractfile, one)) for one in archive if one.isfile())
