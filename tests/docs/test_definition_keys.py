"""The reference of the definition language keeps up with its loader."""

import re

from manual_pages import ROOT, text_of

from railnomo.definition import blocks, loader


def test_every_key_that_the_loader_takes_is_in_the_reference():
    quoted = re.findall(r"`\[*([a-z_]+)", text_of(ROOT / "docs" / "definitions.md"))
    of_quantities = (key for keys in loader._KEYS.values() for key in keys)
    assert {*loader._TOP, *of_quantities, *blocks._ALL_KEYS} - set(quoted) == set()
