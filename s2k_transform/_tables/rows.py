"""Decoding a table's lines into cells: by the grammar's row rule, or by a faster equivalent for regular text."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from lark import UnexpectedInput
from numpy.typing import NDArray

from s2k_transform._tables.grammar import parser, pattern
from s2k_transform._tables.words import split_words

MAX_FIELDS = 1000

_QUOTED_SPACE = b"\x7f"  # stands for a space within quotes while the text is split
_ORDINARY = bytes([*range(9, 14), *range(32, 127), *range(128, 256)])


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
    if text.translate(None, _ORDINARY):
        return None
    if b'"' in text:
        pieces = text.split(b'"')
        quoted = b'"'.join(pieces[1::2])
        if len(pieces) % 2 == 0 or len(quoted.translate(None, b"\t\r\n\f\v")) != len(quoted):
            return None
        pieces[1::2] = quoted.replace(b" ", _QUOTED_SPACE).split(b'"')
        text = b'"'.join(pieces)
    # The text is given a first line "_", so that the continuation mark is word 0.
    if (words := split_words(b"_\n" + text)) is None:
        return None
    codes, pairs, opens_row = words.codes[1:], words.distinct[2:], np.append(words.opens_line[1:], True)
    is_pair, marks = codes > 0, np.flatnonzero(codes == 0)
    if len(marks):
        stray = re.search(rb"_[^\S\n]*\n[^\S\n]*\n", text) or marks[-1] + 1 == len(codes)
        if stray or not (~opens_row[marks] & opens_row[marks + 1] & is_pair[marks - 1] & is_pair[marks + 1]).all():
            return None
        opens_row[marks + 1] = False
    if not pairs:
        return Cells((), np.empty((0, 0), np.int32), np.array([None], object))
    if not pattern(r'(?:<FIELD>=(?:(?=[^"\n]*+\n)<BARE>|(?="[^"]*+"\n)<QUOTED>)?\n)++').fullmatch(pairs):
        return None
    plain = pairs.replace(_QUOTED_SPACE, b" ").replace(b'"', b"").decode(codec, "replace")
    if plain.count("=") == codes.max():
        halves = plain.replace("=", "\n").split("\n")[:-1]
    else:
        halves = [half for pair in plain.split("\n")[:-1] for half in pair.split("=", 1)]
    field_of, fields = pd.factorize(np.array(halves[0::2], object))
    if len(fields) > MAX_FIELDS or len({field.lower() for field in fields}) < len(fields):
        return None
    pair_codes = codes[is_pair] - 1
    row_of = np.cumsum(opens_row[:-1][is_pair]) - 1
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
