"""What a bare formula may leave out: everything but its equation and its inputs' ranges."""

import re
from collections.abc import Mapping
from typing import Any

from railnomo.errors import InputError

LONGEST_TITLE = 100
_NAMED = re.compile(r"\s*([A-Za-z]\w*)\s*=(?!=)\s*(.*)", re.ASCII | re.DOTALL)
# The result's key, where nothing names it: the first of these that is free.
_RESULT_KEYS = ("y", "z", "result", "answer")


def with_defaults(table: Mapping[str, Any], name: str, origin: str) -> Mapping[str, Any]:
    """Return a definition's table in full, as a sheet stores it. The loader finds its faults."""
    if "charts" in table:
        return table
    equation, results = table.get("equation", ""), table.get("result", {})
    if not isinstance(equation, str) or not isinstance(results, Mapping):
        return table
    if named := _NAMED.fullmatch(equation):
        if results and named[1] not in results:
            raise InputError(
                f"{origin}: equation: it gives {named[1]}, but the result is "
                f"{next(iter(results))}. Use one name in both."
            )
        table = {**table, "equation": named[2], "result": results or {named[1]: {}}}
    if "blocks" in table:
        return table
    used = re.findall(r"\w+", equation)
    key = next((key for key in _RESULT_KEYS if key not in used), _RESULT_KEYS[0])
    title = " ".join(re.split(r"[-_\s]+", name)).strip()[:LONGEST_TITLE] or "Chart"
    return {"format": 1, "title": title[0].upper() + title[1:], "result": {key: {}}, **table}
