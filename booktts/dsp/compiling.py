"""Compiling the C files into a library. pip runs this while it installs, so it imports nothing of ours.

pip fetches the compiler, Zig's, as a package, and drops it afterwards.
"""

import functools
import importlib.util
import os
import platform
import subprocess
import sys
import sysconfig
import tempfile
import zlib
from collections.abc import Sequence
from pathlib import Path

BUILT = Path(__file__).with_name("built")
# The parts of -ffast-math. The whole would also change how every other library in the process rounds tiny numbers.
_FAST_MATH = (
    "-fassociative-math -freciprocal-math -ffinite-math-only -ffp-contract=fast "
    "-fno-signed-zeros -fno-trapping-math -fno-math-errno"
)
_FLAGS = ["-std=gnu11", "-O3", *_FAST_MATH.split(), "-fPIC", "-fvisibility=hidden", "-shared", "-s"]
_ARCHITECTURES = {"amd64": "x86_64", "arm64": "aarch64"}


def sources() -> list[Path]:
    """The C files and their headers."""
    return sorted(BUILT.parent.parent.glob("*/*.[ch]"))


def libraries(folder: Path = BUILT, target: str = "", more_flags: Sequence[str] = ()) -> list[Path]:
    """One for any processor of this system, or of Zig's `target`; on x86-64 also one for those with AVX2.

    Each is named after its sources and this file, and is compiled if it is missing.
    """
    target = target or _own_target()
    levels = ["x86_64", "x86_64_v3"] if target.startswith("x86_64") else ["baseline"]
    digest = functools.reduce(
        lambda so_far, path: zlib.crc32(path.read_bytes(), so_far), [*sources(), Path(__file__)], 0
    )
    suffix = ".dll" if "windows" in target else ".so"
    paths = [folder / f"{target}-{level}-{digest:08x}{suffix}" for level in levels]
    if not all(path.is_file() for path in paths):
        folder.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            for level, path in zip(levels, paths, strict=True):
                _compile([*_compiler(target, level), *more_flags], Path(scratch, path.name))
                Path(scratch, path.name).replace(path)
        for outdated in set(folder.glob(f"{target}-*{suffix}")) - set(paths):
            outdated.unlink(missing_ok=True)
    return paths


def _own_target() -> str:
    machine = sysconfig.get_platform().rpartition("-")[2] if sys.platform == "win32" else platform.machine()
    system = {"win32": "windows-gnu", "darwin": "macos.11.0"}.get(sys.platform)
    system = system or ("linux-gnu.2.17" if platform.libc_ver()[0] == "glibc" else "linux-musl")
    return f"{_ARCHITECTURES.get(machine, machine)}-{system}"


def _compiler(target: str, level: str) -> list[str]:
    if importlib.util.find_spec("ziglang"):
        return [sys.executable, "-m", "ziglang", "cc", "-target", target, f"-mcpu={level}"]
    return ["cc", *[f"-march={level.replace('_', '-')}"] * (level != "baseline")]


def _compile(compiler: list[str], library: Path) -> None:
    files = [str(path) for path in sources() if path.suffix == ".c"]
    caches = dict.fromkeys(("ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR"), str(library.with_name("cache")))
    command = [*compiler, *_FLAGS, *files, "-lm", "-o", str(library)]
    ran = subprocess.run(command, env=caches | os.environ, capture_output=True, text=True, errors="replace")
    if ran.returncode:
        raise OSError(f"compiling failed:\n{ran.stderr}")
