"""Check that the C files compile with no warning for each system that the README names. Needs the `lint` extra."""

import os
import tempfile
from pathlib import Path

from booktts.dsp.compiling import libraries

TARGETS = "x86_64-linux-gnu.2.17 aarch64-linux-gnu.2.17 aarch64-macos.11.0 x86_64-macos.11.0 x86_64-windows-gnu".split()

with tempfile.TemporaryDirectory() as folder:
    os.environ["ZIG_GLOBAL_CACHE_DIR"] = str(Path(folder, "cache"))
    for target in TARGETS:
        print(*(path.name for path in libraries(Path(folder), target, ["-Wall", "-Wextra", "-Werror"])))
