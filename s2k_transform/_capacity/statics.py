"""What the capacity loads do to the columns and beams, by statics alone: every joint is taken as pinned."""

from dataclasses import dataclass

import numpy as np

from s2k_transform._capacity.braces import Braces
from s2k_transform._capacity.lines import Layout, Line
from s2k_transform._capacity.loads import end_loads
from s2k_transform._model.geometry import matches, summed
from s2k_transform._model.labels import Bools, Floats, Ints
from s2k_transform._model.network import Network
from s2k_transform._model.structure import Structure


@dataclass(frozen=True)
class Columns:
    """The pieces of the braced frames' columns, from the highest brace down: column by column, and from the top."""

    edge: Ints
    frame: Ints
    middle: Floats  # distance along the frame
    ends: Ints  # bottom and top
    stack: Ints
    axial: Floats  # piece, pattern


@dataclass(frozen=True)
class Spans:
    """The beams of one line, each from one column to the next. The last axis of the forces is the pattern."""

    ends: Ints
    frames: list[Ints]
    length: Floats
    unbalanced: Floats  # downward, from the braces that meet between its ends
    moment: Floats  # sagging, as a simple span
    tension: Floats  # the largest and the least axial force along it; NaN where a support shares it
    compression: Floats


def column_forces(
    structure: Structure, network: Network, braces: Braces, active: Bools, layout: Layout, axial: Floats
) -> Columns:
    """Each piece carries the vertical brace components above it. One on a beam is shared by the lever rule."""
    xyz, lift = structure.joints.xyz, end_loads(braces, axial)[:, :, 2]
    joints, loads = [np.empty(0, np.intp)], [np.empty((0, axial.shape[1]))]
    for line in layout.lines:
        ends, position = braces.ends[line.braces], xyz[:, :2] @ line.along
        in_use = active[line.braces, None] & (network.grounded[ends, 2, 2] < 0.5)
        direct = np.isin(layout.stack[ends], line.stacks[line.stacks >= 0])
        between = in_use & ~direct & (line.bounds >= 0).all(axis=2)
        left, right = line.bounds[between].T
        share = ((position[ends[between]] - position[left]) / (position[right] - position[left]))[:, None]
        own = lift[line.braces]
        # The zero loads mark how high the braced part of a column reaches.
        marked = line.bounds[active[line.braces]].ravel()
        joints += [ends[in_use & direct], left, right, marked[marked >= 0]]
        loads += [
            own[in_use & direct],
            own[between] * (1 - share),
            own[between] * share,
            np.zeros((len(joints[-1]), axial.shape[1])),
        ]
    loaded, where = np.unique(np.concatenate(joints), return_inverse=True)
    total = summed(where, np.concatenate(loads), len(loaded))

    ends = network.ends[layout.columns]
    ends = np.take_along_axis(ends, xyz[ends, 2].argsort(axis=1), axis=1)
    order = np.argsort(layout.stack[loaded], kind="stable")
    piece, load = matches(layout.stack[ends[:, 0]], layout.stack[loaded[order]])
    above = xyz[loaded[order[load]], 2] >= xyz[ends[piece, 1], 2] - structure.tolerance
    forces = summed(piece[above], total[order[load[above]]], len(ends))
    kept = np.unique(piece[above])
    kept = kept[np.lexsort((-xyz[ends[kept, 1], 2], *xyz[layout.stack[ends[kept, 0]], 1::-1].round(6).T))]
    edge = layout.columns[kept]
    frame = network.frame[edge]
    plumb = np.abs(structure.frames.axes[frame, 0, 2])[:, None]
    middle = network.span[edge].mean(axis=1) * structure.frames.length[frame]
    return Columns(edge, frame, middle, ends[kept], layout.stack[ends[kept, 0]], forces[kept] / plumb)


def beam_forces(structure: Structure, network: Network, braces: Braces, line: Line, axial: Floats) -> Spans:
    """Axial forces assume that each floor's inertia enters in equal shares at the columns of the braced bays."""
    position, count = structure.joints.xyz[:, :2] @ line.along, axial.shape[1]
    loads = end_loads(braces, axial)[line.braces].reshape(-1, 3, count)
    push, ends = np.einsum("i,nip->np", line.along, loads[:, :2]), braces.ends[line.braces].ravel()
    bays = np.unique(line.bounds.reshape(-1, 2), axis=0)
    bays = bays[(bays >= 0).all(axis=1)]
    beam_ends, heights = network.ends[line.beams], structure.joints.xyz[:, 2]
    beam_middle, beam_height = position[beam_ends].mean(axis=1), heights[beam_ends].mean(axis=1)
    rise = 0.25 * (braces.length * braces.unit[:, 2])[line.braces].min()
    level_of = dict(line.receivers[:, ::-1].tolist())
    rows = []
    for left, right in _with_collectors(bays, line, position):
        start, stop = position[left], position[right]
        height = np.interp(beam_middle, [start, stop], heights[[left, right]])
        frames = network.frame[
            line.beams[(beam_middle > start) & (beam_middle < stop) & (np.abs(beam_height - height) < rise)]
        ]
        if not len(frames):
            continue
        inner = (
            (line.bounds.reshape(-1, 2) == [left, right]).all(axis=1)
            & (position[ends] > start)
            & (position[ends] < stop)
        )
        inner &= (ends != left) & (ends != right) & (network.grounded[ends, 2, 2] < 0.5)
        at, down = position[ends[inner]] - start, -loads[inner, 2]
        moments = np.minimum.outer(at, at) * (stop - start - np.maximum.outer(at, at)) / (stop - start) @ down
        moment = np.take_along_axis(moments, np.abs(moments).argmax(axis=0)[None], 0)[0] if len(at) else np.zeros(count)
        forces = np.full((1, count), np.nan)
        if left in level_of and level_of[left] == level_of.get(right):
            on_level = (line.level.ravel() == level_of[left]) & ~line.held.ravel()
            columns = position[line.receivers[line.receivers[:, 0] == level_of[left], 1]]
            cuts = np.append(0.0, at)[:, None] + start + 1e-6 * (stop - start)
            inertia = (columns < cuts).mean(axis=1)[:, None] * push[on_level].sum(axis=0)
            forces = inertia - (position[ends[on_level]] < cuts) @ push[on_level]
        rows.append(
            (
                (left, right),
                np.unique(frames),
                stop - start,
                down.sum(axis=0),
                moment,
                forces.max(axis=0),
                forces.min(axis=0),
            )
        )
    rows.sort(key=lambda row: (-round(heights[row[0][0]], 6), position[row[0][0]]))
    pairs, members, lengths, *values = zip(*rows, strict=True) if rows else [()] * 7
    arrays = (np.array(value, float).reshape(-1, count) for value in values)
    return Spans(np.array(pairs, np.intp).reshape(-1, 2), list(members), np.array(lengths, float), *arrays)


def _with_collectors(bays: Ints, line: Line, position: Floats) -> list[tuple[int, int]]:
    """The braced bays, and the stretches between those of one level."""
    level, joint = line.receivers[np.lexsort((position[line.receivers[:, 1]], line.receivers[:, 0]))].T
    gaps = np.column_stack([joint[:-1], joint[1:]])[(level[:-1] == level[1:]) & (np.diff(position[joint]) > 0)]
    return [(left, right) for left, right in np.unique(np.vstack([bays, gaps]), axis=0).tolist()]
