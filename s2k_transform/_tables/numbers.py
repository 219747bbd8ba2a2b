"""Numbers as text, with either decimal mark."""

import math
import re

import numpy as np
from numpy.typing import NDArray

_DIGITS = {mark: str.maketrans("", "", f"0123456789eE+-{mark}\n") for mark in ".,"}
_NUMBER = {mark: re.compile(rf"[-+]?(?:[0-9]+\{mark}?[0-9]*|\{mark}[0-9]+)(?:[eE][-+]?[0-9]+)?") for mark in ".,"}


def parse_number(text: str, decimal: str) -> float | None:
    if not _NUMBER[decimal].fullmatch(text):
        return None
    value = float(text.replace(",", "."))
    return value if math.isfinite(value) else None


def may_group_thousands(text: str) -> bool:
    """Whether the mark in a number could as well separate thousands, as in 1,500."""
    return bool(re.fullmatch(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}", text))


def parse_numbers(texts: list[str], decimal: str) -> NDArray[np.float64] | None:
    """All of the texts as finite numbers, or None if any is not one."""
    if texts and not _NUMBER[decimal].fullmatch(texts[0]):
        return None
    joined = "\n".join(texts)
    if joined.translate(_DIGITS[decimal]):
        return None
    try:
        plain = texts if decimal == "." or not texts else joined.replace(",", ".").split("\n")
        values = np.fromiter(map(float, plain), np.float64, len(plain))
    except ValueError:
        return None
    return values if len(values) == len(texts) and np.isfinite(values).all() else None


def format_number(value: float, decimal: str = ".") -> str:
    """SAP2000's spelling (1E+30, 6.5E-06), to twelve digits so that round-off does not show."""
    if not math.isfinite(value):
        raise ValueError(f"{value} cannot be written to a model")
    return f"{value + 0.0:.12G}".replace(".", decimal)
