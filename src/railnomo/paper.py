"""The papers that sheets and handouts are printed on, and the kinds of file for a sheet."""

PAPERS = {"a4": (210.0, 297.0), "a3": (297.0, 420.0), "letter": (215.9, 279.4)}
"""Width and height in mm."""

MARGIN_MM = 10.0

FORMATS = ("pdf", "svg", "png", "html", "pynomo")
SUFFIXES = {**{kind: kind for kind in FORMATS}, "pynomo": "py"}
