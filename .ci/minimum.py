"""Print each dependency of pyproject.toml pinned to the oldest version that it allows."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))
for requirement in project["project"]["dependencies"]:
    oldest = re.fullmatch(r"([\w.-]+)[>=]=([\w.]+)(?:,<[\w.]+)?(;.*)?", requirement)
    if not oldest:
        sys.exit(f"pyproject.toml: '{requirement}' has no minimum. Write it as NAME>=VERSION.")
    print(f"{oldest[1]}=={oldest[2]}{oldest[3] or ''}")
