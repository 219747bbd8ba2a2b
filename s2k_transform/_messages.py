"""What the product says to its user: one error type, and notices that name what they are about."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from os import PathLike

Progress = Callable[[str], None]  # is told each step of a long run as it begins


class S2kError(Exception):
    """Bad input or usage. The message says where the fault is and what to do about it."""

    def __init__(
        self,
        message: str,
        *,
        file: str | PathLike[str] | None = None,
        line: int | None = None,
        table: str | None = None,
    ) -> None:
        self.file, self.line, self.table = file, line, table
        place = [str(file) if file else "", f"line {line}" if line else "", f'table "{table}"' if table else ""]
        where = ", ".join(filter(None, place))
        super().__init__(f"{where}: {message}" if where else message)


def listing(names: Iterable[object], most: int = 6) -> str:
    """The names, comma-separated, cut short after `most` of them."""
    texts = [str(name) for name in names]
    if len(texts) <= most:
        return ", ".join(texts)
    return f"{', '.join(texts[:most])} and {len(texts) - most} more"


@dataclass(frozen=True)
class Notice:
    """Something skipped, assumed or approximated.

    `names` are the members, joints or cases that it concerns. The terminal shows the first few (`str`), and reports
    and JSON show them all (`full`). A warning needs the engineer's judgement; any other notice is for information.
    """

    text: str
    names: tuple[str, ...] = ()
    warning: bool = False

    def __str__(self) -> str:
        return f"{self.text}: {listing(self.names)}" if self.names else self.text

    @property
    def full(self) -> str:
        return f"{self.text}: {', '.join(self.names)}" if self.names else self.text


def note(text: str, names: Iterable[object] = ()) -> Notice:
    return Notice(text, tuple(dict.fromkeys(map(str, names))))


def warning(text: str, names: Iterable[object] = ()) -> Notice:
    return Notice(text, tuple(dict.fromkeys(map(str, names))), warning=True)


def note_if(text: str, names: Iterable[object]) -> list[Notice]:
    """A note about these names, or nothing if there are none."""
    return [notice] if (notice := note(text, names)).names else []


def warning_if(text: str, names: Iterable[object]) -> list[Notice]:
    return [notice] if (notice := warning(text, names)).names else []


def merged(notices: Iterable[Notice]) -> list[Notice]:
    """One notice for each text, with the names of all, and the warnings first."""
    names: dict[tuple[bool, str], dict[str, None]] = {}
    for notice in notices:
        names.setdefault((notice.warning, notice.text), {}).update(dict.fromkeys(notice.names))
    found = [Notice(text, tuple(own), is_warning) for (is_warning, text), own in names.items()]
    return sorted(found, key=lambda notice: not notice.warning)
