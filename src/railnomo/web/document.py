"""Filling the HTML templates in ``assets``, so that users' text stays text."""

import html
import json
from pathlib import Path
from string import Template
from typing import Any

_ASSETS = Path(__file__).with_name("assets")


class Markup(str):
    """HTML that is already safe."""


def asset(name: str) -> Markup:
    return Markup((_ASSETS / name).read_text(encoding="utf-8"))


def filled(template: str, **values: str) -> Markup:
    safe = {key: it if isinstance(it, Markup) else html.escape(it) for key, it in values.items()}
    return Markup(Template(template).substitute(safe))


def script_json(value: Any) -> Markup:
    """Return JSON with no ``<``, which could end the script element that holds it."""
    text = json.dumps(value, separators=(",", ":"), allow_nan=False)
    return Markup(text.replace("<", "\\u003c"))
