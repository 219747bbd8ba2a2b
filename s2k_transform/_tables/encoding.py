"""Finding the character encoding of a text file."""

import codecs
import locale
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from s2k_transform._files import StrPath
from s2k_transform._messages import S2kError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CODE_PAGES = ("cp1252", "cp1254", "cp1251", "gbk", "cp950")
_PIECE = 1 << 22


@dataclass(frozen=True)
class Encoding:
    """How a file stores its text. Wide encodings and lone CR line ends are held in memory as UTF-8 and LF."""

    name: str = "utf-8"
    mark: bytes = b""
    guessed: bool = False
    lone_cr: bool = False

    @property
    def codec(self) -> str:
        """The codec of the bytes in memory."""
        return "utf-8" if self.name.startswith("utf-") else self.name

    def stored(self, pieces: Iterable[bytes | memoryview]) -> Iterator[bytes | memoryview]:
        """Turn pieces of the text in memory back into the file's own bytes."""
        yield self.mark
        for piece in pieces:
            if self.lone_cr:
                piece = bytes(piece).replace(b"\n", b"\r")
            yield piece if self.name == self.codec else str(piece, self.codec).encode(self.name)


def sniff(data: bytes, file: StrPath, given: str | None = None, names: Iterable[str] = ()) -> tuple[bytes, Encoding]:
    """The file's text in an ASCII-compatible codec, without its byte-order mark, and how it was stored.

    `names` are names known to be in the file. They settle the code page, which otherwise has to be guessed.
    """
    mark, name = next(((mark, name) for mark, name in _MARKS if data.startswith(mark)), (b"", None))
    data = data[len(mark) :]
    name = name or _unmarked_utf16(data) or (_lookup(given) if given else None)
    guessed = False
    if name is None:
        name, guessed = ("utf-8", False) if _decodes(data, "utf-8") else _code_page(data, names)
    elif not _decodes(data, name):
        raise S2kError(f"the text is not valid {name}. The file is damaged, or --encoding is wrong.", file=file)
    if name.startswith(("utf-16", "utf-32")):
        data = data.decode(name).encode("utf-8")
    lone_cr = b"\n" not in data and b"\r" in data
    return data.replace(b"\r", b"\n") if lone_cr else data, Encoding(name, mark, guessed, lone_cr)


def _lookup(name: str) -> str:
    try:
        codec = codecs.lookup(name).name
        codec = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(codec, codec)
        if codec.startswith(("utf-16", "utf-32")) or b'TABLE: "_="\n'.decode(codec) == 'TABLE: "_="\n':
            return codec
    except (LookupError, ValueError):
        pass
    raise S2kError(f"unknown encoding {name!r}. Use a name such as utf-8, {', '.join(_CODE_PAGES)}.")


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if len(head) < 8 or max(even, odd) < 0.4 * len(head) or min(even, odd) > 0.05 * len(head):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decodes(data: bytes, codec: str) -> bool:
    decoder = codecs.getincrementaldecoder(codec)()
    try:
        for start in range(0, len(data), _PIECE):
            decoder.decode(data[start : start + _PIECE])
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _code_page(data: bytes, names: Iterable[str]) -> tuple[str, bool]:
    """The most plausible Windows code page, and whether it is a guess.

    A model holds a handful of short non-ASCII names, too few for statistical detectors, so words are judged by shape.
    """
    own = [codecs.lookup(locale.getencoding()).name] if sys.platform == "win32" else []
    pages = [page for page in dict.fromkeys([*own, *_CODE_PAGES]) if _decodes(data, page)] or ["latin-1"]
    foreign = [name for name in names if not name.isascii()]
    found = {page: sum(name.encode(page, "replace") in data for name in foreign) for page in pages}
    words = set(re.findall(rb"[A-Za-z]?[\x80-\xff][@-~\x80-\xff]*", _foreign_pieces(data)))
    best = max(pages, key=lambda page: (found[page], sum(_plausibility(word, page) for word in words)))
    return best, not found[best]


def _foreign_pieces(data: bytes) -> bytes:
    pieces = (data[start : start + _PIECE] for start in range(0, len(data), _PIECE))
    return b" ".join(piece for piece, _ in zip((p for p in pieces if not p.isascii()), range(2), strict=False))


def _plausibility(word: bytes, page: str) -> float:
    text = word.decode(page, "replace")
    letters = [letter for letter in text if not letter.isascii()]
    if page in ("gbk", "cp950"):
        common = rb"[\xb0-\xd7][\xa1-\xfe]" if page == "gbk" else rb"[\xa4-\xc6][@-~\xa1-\xfe]"
        return sum(2.2 if re.fullmatch(common, letter.encode(page, "replace")) else 0.4 for letter in letters)
    if page == "cp1251":
        mixed = re.search(r"[A-Za-z][\u0400-\u04ff]|[\u0400-\u04ff][A-Za-z]", text)
        cased = text.istitle() or text.islower() or text.isupper()
        weight = 0.3 if mixed or len(letters) == 1 else 1.15 if cased else 0.5
        return weight * sum("\u0410" <= letter <= "\u044f" for letter in letters)
    # Latin scripts do not string accented letters together, except for Turkish.
    if re.search(r"[^\x00-\x7f]{3}", re.sub("[\u0131üöİ][şçğŞÇĞ]", "..", text)):
        return 0.2 * len(letters)
    return sum(0.5 if letter in "ÐÝÞðýþ" else 1.0 if letter.isalpha() or letter in "°²³" else 0.2 for letter in letters)
