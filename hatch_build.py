"""Compiles the checkout for an editable install, as installers do for any other.

Where Python may not keep bytecode, as in many containers, every run would otherwise take a second longer.
"""

import compileall
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            for package in self.build_config.only_include:
                compileall.compile_dir(Path(self.root, package), quiet=2)
