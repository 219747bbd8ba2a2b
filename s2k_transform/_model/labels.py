"""The names of one kind of object, and references to them from other tables."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from s2k_transform._messages import S2kError
from s2k_transform._tables import Table

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Texts = NDArray[np.object_]


class Unsupported(S2kError):
    """Something valid in SAP2000 that the built-in solver cannot represent. The message names it."""


class Labels:
    def __init__(self, kind: str, names: Iterable[str]) -> None:
        self.kind = kind
        self.index = {name: position for position, name in enumerate(names)}
        self.names: Texts = np.array(list(self.index), object)

    @classmethod
    def define(cls, kind: str, table: Table, field: str) -> "Labels":
        """The objects that a table defines, one in each row."""
        require_unique(table, field, kind)
        return cls(kind, table.text(field))

    def __len__(self) -> int:
        return len(self.index)

    def __contains__(self, name: str) -> bool:
        return name in self.index

    def positions(self, names: Iterable[str]) -> Ints:
        """The position of each name, or -1."""
        return np.array([self.index.get(name, -1) for name in names], np.intp)

    def find(self, table: Table, field: str, none: tuple[str, ...] = ()) -> Ints:
        """The object that each row refers to. A word in `none` gives -1, and so then does an absent field."""
        names = table.text(field, none[0] if none else None)
        found = self.positions(names)
        for row in np.flatnonzero(found < 0):
            if names[row].lower() not in none:
                advice = f"Define it, or correct {field}."
                raise table.error(f"{self.kind} {names[row]!r} is not defined in the model. {advice}", row)
        return found

    def owners(self, table: Table, field: str) -> Ints:
        """Like `find`, for a table that has at most one row for each object."""
        require_unique(table, field, self.kind)
        return self.find(table, field)

    def spread(self, owners: Ints, values: NDArray[Any], default: Any) -> NDArray[Any]:
        """An array over all objects: `values` for `owners`, and the default for the rest."""
        result = np.full((len(self), *values.shape[1:]), default, values.dtype)
        result[owners] = values
        return result


def require_unique(table: Table, field: str, kind: str) -> None:
    names = table.text(field).tolist()
    if len(set(names)) < len(names):
        first = {name: row for row, name in reversed(list(enumerate(names)))}
        row = next(row for row, name in enumerate(names) if first[name] != row)
        raise table.error(f"{kind} {names[row]!r} is given twice. Remove or rename one of the rows.", row)


def number_columns(table: Table, fields: str, default: float | None = 0.0) -> Floats:
    """The named fields side by side, one row for each of the table's."""
    return np.column_stack([table.numbers(field, default) for field in fields.split()])


def flag_columns(table: Table, fields: str, default: bool = False) -> Bools:
    return np.column_stack([table.flags(field, default) for field in fields.split()])


def choices(table: Table, field: str, options: dict[str, Any], default: str | None = None) -> NDArray[Any]:
    """What each row's keyword stands for. Any other keyword is an error."""
    words = table.keywords(field, default)
    for row, word in enumerate(words):
        if word not in options:
            raise table.error(f"{field}={word} is not understood. It may be: {', '.join(options)}.", row)
    return np.array([options[word] for word in words] or list(options.values()))[: len(words)]


def grouped(names: Texts) -> dict[str, list[int]]:
    """The rows of each name, in order."""
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(names):
        rows.setdefault(name, []).append(row)
    return rows
