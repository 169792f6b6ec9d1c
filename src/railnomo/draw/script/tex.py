"""Words as plain TeX that prints them and does nothing else."""

import unicodedata

from railnomo.definition.model import Quantity

_SIGNS = {
    **{sign: f"\\{sign}" for sign in "#$%&_"},
    **{sign: f"{{\\tt\\char{ord(sign)}}}" for sign in '\\^~"`'},
    **{sign: f"${sign}$" for sign in "<>|"},
    **{"{": r"$\{$", "}": r"$\}$", "\u00a0": "~", "−": "$-$", "–": "--", "—": "---", "…": "..."},
    **{"‘": "`", "’": "'", "“": "``", "”": "''", "²": "$^2$", "³": "$^3$", "°": r"$^\circ$"},
    **{"×": r"$\times$", "÷": r"$\div$", "±": r"$\pm$", "·": r"$\cdot$", "≤": r"$\le$"},
    **{"≥": r"$\ge$", "µ": r"$\mu$", "‰": "per mille", "ß": r"{\ss}", "ø": r"{\o}", "Ø": r"{\O}"},
    **{"æ": r"{\ae}", "Æ": r"{\AE}", "ł": r"{\l}", "Ł": r"{\L}", "ı": r"{\i}"},
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_SIGNS |= {
    unicodedata.lookup(
        f"GREEK {'SMALL' if word.islower() else 'CAPITAL'} LETTER {word.replace('mbda', 'mda')}"
    ): f"$\\{word}$"
    for word in _GREEK.split()
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030b\u030c\u0327",
        "`'^~=u.\"Hvc",
        strict=True,
    )
)
_UNKNOWN = "?"


def tex(words: str) -> str:
    """A letter that TeX's own fonts lack becomes a question mark."""
    return "".join(map(_letter, unicodedata.normalize("NFC", words)))


def _letter(letter: str) -> str:
    if letter in _SIGNS:
        return _SIGNS[letter]
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if not (base.isascii() and base.isprintable()) or (marks and not base.isalpha()):
        return _UNKNOWN
    if marks and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return _SIGNS.get(base, base)


def title_lines(quantity: Quantity) -> list[str]:
    """Return a scale's name, or its key if TeX cannot print that, and its symbol and unit."""
    name = tex(quantity.name)
    if name.count(_UNKNOWN) > quantity.name.count(_UNKNOWN):
        name = tex(quantity.key)
    letter, _, index = map(tex, quantity.symbol.partition("_"))
    symbol = f"{{\\it {letter}\\/}}" + f"$_{{\\hbox{{\\sevenrm {index}}}}}$" * bool(index)
    return [line for line in (name, ", ".join(filter(None, (symbol, tex(quantity.unit))))) if line]
