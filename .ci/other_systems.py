"""Check that every dependency can be installed, with no compiler, on the systems that the README names. Needs uv."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
SYSTEMS = "aarch64-apple-darwin x86_64-apple-darwin x86_64-pc-windows-msvc aarch64-manylinux_2_28".split()
PURE_SOURCES = ["docopt"]  # it has no wheel, and nothing to compile

failed = False
for system in SYSTEMS:
    command = ["uv", "pip", "compile", "--quiet", "--no-header", "--no-annotate", "--only-binary", ":all:"]
    command += [part for name in PURE_SOURCES for part in ("--no-binary", name)]
    command += ["--python-version", "3.11", "--python-platform", system, str(ROOT / "pyproject.toml")]
    found = subprocess.run(
        command, capture_output=True, text=True, env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0"}
    )
    native = [line for line in found.stdout.split() if line.startswith(("lameenc=", "onnxruntime=", "av="))]
    print(f"{system}: {found.stderr if found.returncode else ', '.join(native)}")
    failed |= bool(found.returncode)
sys.exit(failed)
