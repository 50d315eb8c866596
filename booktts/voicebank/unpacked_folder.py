"""Where a voice is unpacked, and whether it is whole. Asking imports little, so a job's main process can."""

import json
import shutil
import zlib
from pathlib import Path

from booktts.core import atomic, home
from booktts.core.fingerprint import fingerprint

_LAYOUT = 5  # raise it when what is unpacked changes
_CHECKS = "checks.json"  # written last


def folder_of(voice: Path) -> Path:
    """The voice's folder in the cache, whether it is there or not."""
    return home.cache_folder() / "voices" / f"{fingerprint(voice)[:24]}-{_LAYOUT}"


def drop_outdated() -> None:
    """Delete what earlier versions of booktts unpacked, which nothing would read again."""
    for layout in range(_LAYOUT):
        for folder in (home.cache_folder() / "voices").glob(f"{'[0-9a-f]' * 24}-{layout}"):
            shutil.rmtree(folder, ignore_errors=True)


def seal(folder: Path) -> None:
    """Note the checksum of each array. Compiled code trusts them, so damage would be a crash."""
    atomic.write_bytes(folder / _CHECKS, _checks(folder))


def is_unpacked(voice: Path) -> bool:
    """Whether the voice's arrays are all as they were written. Its recording checks itself, as it is read."""
    folder = folder_of(voice)
    try:
        return (folder / _CHECKS).read_bytes() == _checks(folder)
    except OSError:
        return False


def _checks(folder: Path) -> bytes:
    checks = dict.fromkeys(sorted(path.name for path in folder.glob("*.npy")), 0)
    for name in checks:
        with (folder / name).open("rb") as file:
            while block := file.read(1 << 18):
                checks[name] = zlib.crc32(block, checks[name])
    return json.dumps(checks).encode()
