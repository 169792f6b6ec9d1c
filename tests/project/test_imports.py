"""Imports run one way along the pipeline, and the quick commands stay clear of the slow ones."""

import ast
import graphlib
import importlib.metadata
import re
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
# Each may import from those before it.
ORDER = (
    *("errors", "paper", "texttable", "files"),
    *("tables", "rail", "inputs", "definition", "chart", "draw", "readback", "web", "jobs"),
    *("api", "cli", "__main__"),
)
HOMES = {
    "pynomo": "railnomo.chart.geometry",
    "uharfbuzz": "railnomo.draw",
    "click": "railnomo.cli",
}
DRAWING = {
    "pynomo",
    "pyx",
    "scipy",
    "typst",
    "pypdfium2",
    "uharfbuzz",
    "fontTools",
    "PIL",
    "openpyxl",
}


def imports_of(path):
    """Those inside functions count too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


IMPORTS = {
    ".".join(path.relative_to(ROOT / "src").with_suffix("").parts): set(imports_of(path))
    for path in (ROOT / "src").rglob("*.py")
}
OWN = {module: names & IMPORTS.keys() for module, names in IMPORTS.items()}


def test_no_package_imports_from_a_later_one():
    def place(module):
        return ORDER.index(module.split(".")[1].replace("__init__", "api"))

    assert "railnomo.jobs.request" in OWN["railnomo.jobs.build"]
    assert not [(a, b) for a, names in OWN.items() for b in names if place(b) > place(a)]


def test_no_modules_import_each_other_in_a_circle():
    assert set(graphlib.TopologicalSorter(OWN).static_order()) == OWN.keys()


@pytest.mark.parametrize(("library", "home"), HOMES.items())
def test_a_library_is_kept_in_one_place(library, home):
    users = [
        module for module, names in IMPORTS.items() if library in {n.split(".")[0] for n in names}
    ]
    assert users
    assert not [module for module in users if not module.startswith(home)]


def test_every_library_that_is_imported_is_declared():
    def canonical(requirement):
        return re.match(r"[\w.-]+", requirement)[0].lower().replace("_", "-")

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = set(map(canonical, project["dependencies"]))
    sources = importlib.metadata.packages_distributions()
    libraries = {name.split(".")[0] for names in IMPORTS.values() for name in names}
    libraries -= {"railnomo", *sys.stdlib_module_names}
    assert "numpy" in libraries
    assert not [
        library for library in libraries if not declared & set(map(canonical, sources[library]))
    ]


@pytest.mark.parametrize(
    ("arguments", "slow"),
    [
        ("--help", DRAWING | {"numpy"}),
        ("calc model2 block_km=5.52 train_m=400 leader_kmh=80 fixed_min=1.5", DRAWING),
        ("headway nnk-nr --leader-kmh 60 --follower-kmh 65", DRAWING | {"numpy"}),
    ],
    ids=["help", "calc", "headway"],
)
def test_a_quick_command_loads_no_slow_library(arguments, slow):
    command = [sys.executable, "-X", "importtime", "-m", "railnomo", *arguments.split()]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = set(re.findall(r"^import time:.*\| +(\w+)", done.stderr, re.M))
    assert "click" in loaded
    assert not loaded & slow


def test_no_two_public_classes_share_a_name():
    names = Counter(
        node.name
        for path in (ROOT / "src").rglob("*.py")
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert [name for name, count in names.items() if count > 1] == []
