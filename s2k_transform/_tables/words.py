"""Splitting text at white space and numbering its distinct words, without making an object of every word."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_LONGEST = 2000
_MASKS = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Words:
    codes: NDArray[np.intp]  # for each word of the text, its line in `distinct`
    distinct: bytes  # one on each line, in the order of their first use
    opens_line: NDArray[np.bool_]


def split_words(text: bytes) -> Words | None:
    """Any byte up to the space separates words. None if there is no word, a very long one, or two with one hash."""
    padded = b"\n" + text + b"\n" * 9
    data = np.frombuffer(padded, np.uint8)
    solid = data > 32
    edges = np.flatnonzero(solid[1:] != solid[:-1]) + 1
    starts, lengths = edges[::2].copy(), edges[1::2] - edges[::2]
    if not len(starts) or lengths.max() > _LONGEST:
        return None
    # Each word is read eight bytes at a time, through a view that has an integer at every offset.
    eights = np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))
    hashes, longer = lengths.astype(np.uint64), np.arange(len(starts))
    parts: list[tuple[NDArray[np.intp] | slice, NDArray[np.uint64]]] = []
    while len(longer):
        offset = 8 * len(parts)
        own = longer if offset else slice(None)
        left = lengths[own] - offset
        part = eights[starts[own] + offset] & _MASKS[np.minimum(left, 8)]
        mixed = (hashes[own] * _MIXER ^ part) * _MIXER
        hashes[own] = mixed ^ mixed >> np.uint64(29)
        parts.append((own, part))
        longer = longer[left > 8]
    codes, distinct = pd.factorize(hashes, size_hint=1024)
    sample = np.empty(len(distinct), np.uint64)
    for own, part in [(slice(None), lengths.astype(np.uint64)), *parts]:
        sample[codes[own]] = part
        if (sample[codes[own]] != part).any():
            return None
    place = np.empty(len(distinct), np.intp)
    place[codes] = np.arange(len(codes))
    stops = np.cumsum(lengths[place] + 1)
    listed = data[np.repeat(starts[place] + lengths[place] + 1 - stops, lengths[place] + 1) + np.arange(stops[-1])]
    listed[stops - 1] = 10
    opens_line = np.zeros(len(starts) + 1, bool)
    opens_line[np.searchsorted(starts, np.flatnonzero(data == 10))] = True
    return Words(codes, listed.tobytes(), opens_line[:-1])
