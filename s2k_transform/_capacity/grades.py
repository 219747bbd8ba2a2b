"""Ry by steel grade and product, after AISC 341 Table A3.1."""

import re

_PLATE_SHAPES = ("box/tube", "rectangular", "built up", "hybrid")

# The first entry that fits decides. Each has the ASTM number, a pattern for what follows it, and Ry.
_GRADES = (
    ("36", "", 1.5),
    ("53", "", 1.6),
    ("500", r"(grade|gr)?c(?![a-z])", 1.3),
    ("500", "", 1.4),
    ("501", "", 1.4),
    ("529", r"(grade|gr)?55", 1.1),
    ("529", "", 1.2),
    ("572", r"(grade|gr)?42", 1.3),
    ("572", "", 1.1),
    ("588", "", 1.1),
    ("913", "", 1.1),
    ("992", "", 1.1),
    ("1043", r"(grade|gr)?50", 1.2),
    ("1043", "", 1.3),
    ("1085", "", 1.25),
)
_NAME = re.compile(rf"(?:astm|(?<![a-z0-9]))a[- ]?({'|'.join(number for number, _, _ in _GRADES)})(?!\d)m?")


def grade_ry(description: str, shape: str) -> float | None:
    """Ry of the first grade that a material's name, grade or notes mention; None if they mention none."""
    text = description.lower()
    if not (found := _NAME.search(text)):
        return None
    if found[1] == "36" and shape.startswith(_PLATE_SHAPES):
        return 1.3
    rest = re.sub(r"^[-_.,\s]*(?:(grade|gr)[-_.\s]*)?", r"\1", text[found.end() :])
    return next(ry for number, suffix, ry in _GRADES if number == found[1] and re.match(suffix, rest))
