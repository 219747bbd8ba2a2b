"""Finding the braces: which frames they are, and how their pieces join into members from end to end."""

from dataclasses import dataclass

import numpy as np

from s2k_transform._capacity.settings import Settings, suggestion
from s2k_transform._messages import Notice, S2kError, note_if, warning_if
from s2k_transform._model.design import read_frame_groups
from s2k_transform._model.geometry import components, crossings, matches, summed
from s2k_transform._model.labels import Bools, Floats, Ints, Texts, grouped
from s2k_transform._model.network import Network
from s2k_transform._model.structure import Structure

_SLOPING = 1.0  # degrees off level and off plumb, beyond which a member that is no brace is listed
_SKEW = np.sin(np.radians(5))  # a brace turned less than this in plan acts in one direction only
_COLLINEAR = np.cos(np.radians(2))


@dataclass(frozen=True)
class Braces:
    """A brace is a straight run of pieces (edges of the network) between the joints that take its force."""

    names: Texts
    ends: Ints  # foot and top
    unit: Floats  # from foot to top
    length: Floats
    acts: Bools  # in X, in Y
    piece: Ints
    piece_brace: Ints  # in rising order
    piece_frame: Ints
    piece_middle: Floats  # distance along the frame
    piece_free_length: Floats  # between the joints that hold the piece's part of the brace
    crossed: Bools  # by another brace, with no joint there
    dangling: Bools  # an end is held by other braces only
    notices: list[Notice]

    def __len__(self) -> int:
        return len(self.names)

    @property
    def main_axis(self) -> Ints:
        """The direction that each is nearer to. Of the two diagonals in plan, one counts as X and one as Y."""
        x, y = self.unit[:, 0], self.unit[:, 1]
        gap = np.abs(y) - np.abs(x)
        return np.where(np.abs(gap) < 1e-4, x * y < 0, gap > 0).astype(np.intp)

    def least(self, values: Floats) -> Ints:
        """The position, among all pieces, of each brace's piece with the least value. NaN counts as least."""
        order = np.lexsort((np.nan_to_num(values, nan=-np.inf), self.piece_brace))
        return order[np.searchsorted(self.piece_brace, np.arange(len(self)))]

    def frames_of(self, chosen: Bools) -> Ints:
        return np.unique(self.piece_frame[chosen[self.piece_brace]])


def slopes(structure: Structure) -> Floats:
    """Each frame's angle from horizontal, in degrees."""
    return np.degrees(np.arcsin(np.abs(structure.frames.axes[:, 0, 2]).clip(0, 1))).round(6)


def is_steel(structure: Structure) -> Bools:
    materials, frames = structure.materials, structure.frames
    steel = (materials.kind == "steel") | ((materials.kind == "other") & (materials.fy > 0))
    return np.append(steel, False)[frames.material] & (frames.section >= 0)


def find_braces(structure: Structure, network: Network, settings: Settings) -> Braces:
    chosen, notices = _select(structure, settings)
    xyz, piece = structure.joints.xyz, np.flatnonzero(chosen[network.frame])
    rising = structure.frames.axes[network.frame[piece], 0, 2] > 0
    ends = np.where(rising[:, None], network.ends[piece], network.ends[piece, ::-1])
    vector = xyz[ends[:, 1]] - xyz[ends[:, 0]]
    length = np.linalg.norm(vector, axis=1)
    unit = vector / length[:, None]

    held = network.tied.copy()
    held[network.ends[~chosen[network.frame]]] = True
    held[ends[np.linalg.norm(np.einsum("neij,nj->nei", network.grounded[ends], unit), axis=2) > _SKEW]] = True
    order = np.argsort(ends[:, 0], kind="stable")
    lower, position = matches(ends[:, 1], ends[order, 0])
    upper = order[position]
    joined = ~held[ends[lower, 1]] & (np.einsum("ni,ni->n", unit[lower], unit[upper]) > _COLLINEAR)
    pairs = np.column_stack([lower, upper])[joined]
    alone = np.bincount(ends.ravel(), minlength=len(xyz))[ends[pairs[:, 0], 1]] == 2
    part = components(len(piece), pairs[alone])
    brace = np.unique(components(len(piece), pairs), return_inverse=True)[1]

    order = np.lexsort((xyz[ends[:, 0], 2], brace))
    every = np.arange(brace.max(initial=-1) + 1)
    first, last = np.searchsorted(brace[order], every), np.searchsorted(brace[order], every, "right") - 1
    brace_ends = np.column_stack([ends[order[first], 0], ends[order[last], 1]])
    whole = xyz[brace_ends[:, 1]] - xyz[brace_ends[:, 0]]
    frame, whole_length = network.frame[piece[order]], np.linalg.norm(whole, axis=1)
    names = _names(structure.frames.labels.names[frame], first, last)
    notices += _overlaps(structure, ends, network.frame[piece])
    crossed = np.zeros(len(every), bool)
    crossed[brace[crossings(xyz[ends], xyz[ends], structure.tolerance)[0]]] = True
    return Braces(
        names=names,
        ends=brace_ends,
        unit=whole / whole_length[:, None],
        length=whole_length,
        acts=np.abs(whole[:, :2]) > _SKEW * np.hypot(whole[:, :1], whole[:, 1:2]),
        piece=piece[order],
        piece_brace=brace[order],
        piece_frame=frame,
        piece_middle=network.span[piece[order]].mean(axis=1) * structure.frames.length[frame],
        piece_free_length=summed(part, length, len(piece))[part[order]],
        crossed=crossed,
        dangling=~held[brace_ends].all(axis=1),
        notices=notices,
    )


def _names(frames: Texts, first: Ints, last: Ints) -> Texts:
    """The frames' names from the foot up. Where one frame makes several braces, they are numbered."""
    names = ["+".join(dict.fromkeys(frames[start : stop + 1])) for start, stop in zip(first, last, strict=True)]
    result = np.array(names, object)
    for name, rows in grouped(result).items():
        if len(rows) > 1:
            result[rows] = [f"{name} ({number + 1})" for number in range(len(rows))]
    return result


def _overlaps(structure: Structure, ends: Ints, frame: Ints) -> list[Notice]:
    _, place, count = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    text = "These braces lie on top of each other. Delete any that is a stray copy"
    return warning_if(text, structure.frames.labels.names[frame[count[place] > 1]])


def _select(structure: Structure, settings: Settings) -> tuple[Bools, list[Notice]]:
    slope, names = slopes(structure), structure.frames.labels.names
    sloping = (slope >= _SLOPING) & (slope <= 90 - _SLOPING)
    in_range = (slope >= settings.min_angle) & (slope <= settings.max_angle)
    named, in_group = _members(structure, settings.brace, ()), _members(structure, (), settings.brace_group)
    if (flat := named & ~sloping).any():
        raise S2kError(f"frame {names[flat][0]!r} is level or plumb, so it cannot be a brace.", file=structure.path)
    selecting = bool(settings.brace or settings.brace_group)
    excluded = _members(structure, settings.exclude, settings.exclude_group)
    chosen = (named | (in_group & in_range) if selecting else in_range & is_steel(structure)) & ~excluded
    reasons = {
        "excluded": excluded,
        "not selected": ~in_group & selecting,
        f"outside {settings.min_angle:g} to {settings.max_angle:g} degrees": ~in_range,
        "not of steel": ~is_steel(structure),
    }
    left, notices = sloping & ~chosen, []
    for reason, applies in reasons.items():
        notices += note_if(f"Sloping members that are not taken as braces ({reason})", names[left & applies])
        left = left & ~applies
    return chosen, notices


def _members(structure: Structure, names: tuple[str, ...], groups: tuple[str, ...]) -> Bools:
    labels = structure.frames.labels
    known = read_frame_groups(structure.document, structure.frames) if groups else {}
    for kind, wanted, there in (("frame", names, labels.index), ("group", groups, known)):
        for name in (name for name in wanted if name not in there):
            raise S2kError(f"the model has no {kind} {name!r}.{suggestion(name, list(there))}", file=structure.path)
    members = np.zeros(len(labels), bool)
    members[np.concatenate([labels.positions(names), *(known[group] for group in groups)])] = True
    return members
