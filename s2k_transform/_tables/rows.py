"""Decoding a table's lines into cells: by the grammar's row rule, or by a faster equivalent for regular text."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from lark import UnexpectedInput
from numpy.typing import NDArray

from s2k_transform._tables.grammar import parser, pattern

MAX_FIELDS = 1000


@dataclass(frozen=True)
class Cells:
    """Row `r` has the text `values[codes[r, f]]` in field `f`. Code -1 is an absent field, and `values[-1]` is None."""

    fields: tuple[str, ...]
    codes: NDArray[np.int32]
    values: NDArray[np.object_]


class RowError(Exception):
    """Text that is not a row. `line` counts from 0, at the first line that was decoded."""

    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


def decode(text: bytes, codec: str) -> Cells:
    return decode_fast(text, codec) or decode_by_grammar(text, codec)


def decode_by_grammar(text: bytes, codec: str) -> Cells:
    source: Any = b"\n" + text + b"\n"
    try:
        tree: Any = parser().parse(source, start="rows")
    except UnexpectedInput as error:
        start = error.pos_in_stream or 0
        found = source[start : start + 40].split(b"\n")[0].strip().decode(codec, "replace")
        raise RowError(
            f"expected Field=Value but found {found!r}. Look for a missing = or quote, or a stray _ ending a line.",
            max(source.count(b"\n", 0, start) - 1, 0),
        ) from None
    fields: dict[str, tuple[int, str]] = {}
    cells: dict[tuple[int, int], str] = {}
    for row, node in enumerate(tree.children):
        for pair in node.children:
            field, *value = pair.children
            name = field.value.decode(codec, "replace")
            column = fields.setdefault(name.lower(), (len(fields), name))[0]
            if (row, column) in cells:
                raise RowError(f"the row gives {name} twice. Put each row on its own line.", field.line - 2)
            if column >= MAX_FIELDS:
                raise RowError(f"the table has over {MAX_FIELDS} different fields, the limit.", field.line - 2)
            cells[row, column] = unquote(value[0].value).decode(codec, "replace") if value else ""
    codes = np.full((len(tree.children), len(fields)), -1, np.int32)
    if cells:
        codes[tuple(np.array(list(cells)).T)] = np.arange(len(cells))
    return Cells(tuple(name for _, name in fields.values()), codes, np.array([*cells.values(), None], object))


def unquote(value: bytes) -> bytes:
    return value[1:-1] if value.startswith(b'"') else value


def decode_fast(text: bytes, codec: str) -> Cells | None:
    """Decode text that is laid out as SAP2000 writes it, or return None to leave it to the grammar.

    The text is split at white space, and only the distinct pairs are checked against the grammar's terminals.
    """
    if b"\0" in text or b"\1" in text:
        return None
    if b'"' in text:
        pieces = text.split(b'"')
        quoted = b'"'.join(pieces[1::2])
        if len(pieces) % 2 == 0 or len(quoted.translate(None, b"\t\r\n\f\v")) != len(quoted):
            return None
        pieces[1::2] = quoted.replace(b" ", b"\1").split(b'"')
        text = b'"'.join(pieces)
    tokens = (b"_ \0 " + text.replace(b"\n", b" \0 ") + b" \0").split()
    codes, distinct = pd.factorize(np.fromiter(tokens, object, len(tokens)))
    is_mark, is_break = codes[1:] == 0, codes[1:] == 1
    is_pair = ~(is_mark | is_break)
    marks = np.flatnonzero(is_mark)
    if len(marks):
        if marks[-1] + 2 >= len(is_pair) or not (is_pair[marks - 1] & is_break[marks + 1] & is_pair[marks + 2]).all():
            return None
        is_break[marks + 1] = False
    if len(distinct) == 2:
        return Cells((), np.empty((0, 0), np.int32), np.array([None], object))
    pairs = b"\n".join(distinct[2:].tolist()) + b"\n"
    if not pattern(r'(?:<FIELD>=(?:(?="[^"]*+"\n)<QUOTED>|(?![^\n]*")<BARE>)?\n)++').fullmatch(pairs):
        return None
    plain = pairs.replace(b"\1", b" ").replace(b'"', b"").decode(codec, "replace")
    if plain.count("=") == len(distinct) - 2:
        halves = plain.replace("=", "\n").split("\n")[:-1]
    else:
        halves = [half for pair in plain.split("\n")[:-1] for half in pair.split("=", 1)]
    field_of, fields = pd.factorize(np.array(halves[0::2], object))
    if len(fields) > MAX_FIELDS or len({field.lower() for field in fields}) < len(fields):
        return None
    pair_codes = codes[1:][is_pair] - 2
    row_of = np.cumsum(is_pair[1:] & is_break[:-1])[is_pair[1:]] - 1
    cells = np.full((row_of[-1] + 1, len(fields)), -1, np.int32)
    cells[row_of, field_of[pair_codes]] = pair_codes
    if np.count_nonzero(cells >= 0) != len(pair_codes):
        return None
    return Cells(tuple(fields), cells, np.array([*halves[1::2], None], object))


def concatenate(parts: list[Cells]) -> Cells:
    if len(parts) == 1:
        return parts[0]
    fields: dict[str, tuple[int, str]] = {}
    for part in parts:
        for name in part.fields:
            fields.setdefault(name.lower(), (len(fields), name))
    codes = np.full((sum(len(part.codes) for part in parts), len(fields)), -1, np.int32)
    row = offset = 0
    for part in parts:
        columns = [fields[name.lower()][0] for name in part.fields]
        codes[row : row + len(part.codes), columns] = np.where(part.codes < 0, -1, part.codes + offset)
        row, offset = row + len(part.codes), offset + len(part.values)
    values = np.concatenate([*(part.values for part in parts), np.array([None], object)])
    return Cells(tuple(name for _, name in fields.values()), codes, values)


def row_spans(text: bytes) -> list[tuple[int, int]]:
    """Where each row starts and ends, from the start of its first line to the end of its last."""
    pair = "<FIELD><_EQUALS>(?:<QUOTED>|<BARE>)?"
    return [row.span() for row in pattern(rf"(?m)^[^\S\n]*+{pair}(?:<_GAP>{pair})*+[^\S\n]*\n").finditer(text)]
