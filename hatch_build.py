"""A wheel carries the workflow, laid out as in the repository. An editable install does not."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Bundle(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        workflow = [path.name for path in Path(self.root, "workflow").iterdir()]
        parts = ["config", "envs", "profiles"]
        parts += [f"workflow/{name}" for name in workflow if name != "lib"]
        build_data["force_include"] |= {part: f"chancegrid/bundle/{part}" for part in parts}
