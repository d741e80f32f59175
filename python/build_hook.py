"""Builds the programs, and lays them out in the wheel as in the release archive."""

from __future__ import annotations

import os
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Programs(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._stage = tempfile.TemporaryDirectory()
        stage = Path(self._stage.name)
        programs = Path(self.root, os.environ.get("CARGO_TARGET_DIR", "target"), "release")
        self._run("scripts/check-tools.sh")
        self._run(os.environ.get("CARGO", "cargo"), "build", "--release", "--locked", "--workspace")
        self._run("scripts/stage-release.sh", str(programs), str(stage))

        # It claims only this kind of machine. `make wheel` has auditwheel work out the wider tag.
        build_data["tag"] = f"py3-none-{sysconfig.get_platform().replace('-', '_')}"
        build_data["pure_python"] = False
        build_data["shared_scripts"] = {str(it): it.name for it in (stage / "bin").iterdir()}
        build_data["shared_data"] = {str(stage / it): it for it in ("lib", "share")}
        licences = f"expsmt-{self.metadata.version}.dist-info/licenses"
        for name in ("LICENSE-Z3", "LICENSE-CRATES"):
            build_data["force_include"][str(stage / "share/doc/expsmt" / name)] = (
                f"{licences}/{name}"
            )

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._stage.cleanup()

    def _run(self, *command: str) -> None:
        if subprocess.run(command, cwd=self.root, env=_outside_pip(), check=False).returncode != 0:
            raise SystemExit(f"{command[0]} failed")


def _outside_pip() -> dict[str, str]:
    """The build fetches Z3 with pip, which pip's isolation of this hook would hide."""
    hidden = ("PYTHONPATH", "PYTHONNOUSERSITE", "PIP_BUILD_TRACKER")
    return {name: value for name, value in os.environ.items() if name not in hidden}
