"""Compiles the C files of booktts while pip builds the package."""

import os
import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags


class CompileKernels(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        compiling = runpy.run_path(str(Path(self.root, "booktts", "dsp", "compiling.py")))
        self._scratch = tempfile.TemporaryDirectory()
        # The checkout keeps them if it can, since its tests run its own code.
        writable = os.access(compiling["BUILT"].parent, os.W_OK)
        libraries = compiling["libraries"](compiling["BUILT"] if writable else Path(self._scratch.name))
        if version != "editable":
            build_data["force_include"] |= {str(path): f"booktts/dsp/built/{path.name}" for path in libraries}
            build_data["pure_python"] = False
            build_data["tag"] = f"py3-none-{next(platform_tags())}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
