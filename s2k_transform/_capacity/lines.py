"""Frame lines: the braces of one vertical plane, with the columns that bound their bays and the levels they reach."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from s2k_transform._capacity.braces import Braces, slopes
from s2k_transform._model.geometry import clusters, components
from s2k_transform._model.labels import Bools, Floats, Ints
from s2k_transform._model.network import Network
from s2k_transform._model.planes import Plane, plane_names, vertical_planes
from s2k_transform._model.structure import Structure

STEEP, SHALLOW = 75.0, 10.0  # degrees from horizontal: the least of a column, and the most of a beam


@dataclass(frozen=True)
class Line:
    """Arrays of ends have a row for each of the line's braces, and its foot and top as columns.

    A level is a set of joints that move sideways together. It is numbered by one of them.
    """

    name: str
    plane: Plane
    braces: Ints
    edges: Ints  # all of the network's edges in the line
    beams: Ints  # those of them that are beams
    level: Ints  # of each end
    bounds: Ints  # for each end, the column joints to the left and right of its bay at its level; -1 where none is
    stacks: Ints  # for each brace, the columns to the left and right; -1 where none is
    held: Bools  # whether a support takes the horizontal load at each end, directly or through beams
    receivers: Ints  # rows of level and joint: where the levels' balancing forces act
    floored: Bools  # whether there is a floor at each end

    @property
    def along(self) -> Floats:
        return self.plane.along


@dataclass(frozen=True)
class Layout:
    lines: list[Line]
    stack: Ints  # for each joint, the lowest-numbered joint of the column that it is on, or -1
    columns: Ints  # the network's edges that are columns
    tolerance: float

    def of_braces(self, count: int) -> Ints:
        """The number of each brace's line."""
        line = np.zeros(count, np.intp)
        for number, own in enumerate(self.lines):
            line[own.braces] = number
        return line


def find_lines(structure: Structure, network: Network, braces: Braces) -> Layout:
    finder = _Finder(structure, network, braces)
    planes = vertical_planes(structure.joints.xyz, braces.ends, finder.tolerance)
    names = plane_names(structure, planes, finder.tolerance)
    lines = [line for name, plane in zip(names, planes, strict=True) for line in finder.lines(name, plane)]
    return Layout(lines, finder.stack, np.flatnonzero(finder.is_column), finder.tolerance)


class _Finder:
    def __init__(self, structure: Structure, network: Network, braces: Braces) -> None:
        self._network, self._braces, self._xyz = network, braces, structure.joints.xyz
        self._slope, self._fixed = slopes(structure)[network.frame], np.any(structure.joints.restraints[:, :3], axis=1)
        self.tolerance = max(structure.tolerance, 0.005 * float(np.median(braces.length)))
        count, other = len(self._xyz), np.ones(len(network.frame), bool)
        other[braces.piece] = False
        self._is_beam, self.is_column = other & (self._slope < SHALLOW), other & (self._slope > STEEP)
        self._height = clusters(self._xyz[:, 2], self.tolerance)
        self._has_floor = np.bincount(self._height, network.tied | network.loaded) > 0

        column_ends = network.ends[self.is_column]
        self.stack = np.where(np.isin(np.arange(count), column_ends), components(count, column_ends), -1)
        feet = np.setdiff1d(
            column_ends, np.take_along_axis(column_ends, self._xyz[column_ends, 2].argmax(1)[:, None], 1)
        )
        # A zipper stands on the apex of two braces. It bounds no bay.
        hanging = (np.bincount(braces.ends.ravel(), minlength=count)[feet] > 1) & (network.grounded[feet, 2, 2] == 0)
        on_base = self._height[feet] == self._height[braces.ends].min()
        self._is_post = np.isin(self.stack, self.stack[feet[hanging & ~on_base]])

    def lines(self, name: str, plane: Plane) -> Iterator[Line]:
        ends = self._network.ends
        inside = plane.holds(self._xyz, self.tolerance)
        inside[self._braces.ends[plane.members]] = True
        edges = np.flatnonzero(inside[ends].all(axis=1))
        part = components(len(inside), np.vstack([ends[edges], self._braces.ends[plane.members]]))
        position, own_part = self._xyz[:, :2] @ plane.along, part[self._braces.ends[plane.members, 0]]
        roots = sorted(set(own_part), key=lambda root: position[part == root].min())
        for number, root in enumerate(roots, 1):
            title, own_edges = f"{name} part {number}" if len(roots) > 1 else name, edges[part[ends[edges, 0]] == root]
            yield self._line(title, plane, position, plane.members[own_part == root], own_edges)

    def _line(self, name: str, plane: Plane, position: Floats, braces: Ints, edges: Ints) -> Line:
        network, ends, count = self._network, self._braces.ends[braces], len(position)
        joints, beams = np.union1d(network.ends[edges], ends), edges[self._is_beam[edges]]
        floor = components(count, np.vstack([network.ends[beams], _alike(joints, self._height[joints])]))
        if (floor[ends[:, 0]] == floor[ends[:, 1]]).any():  # A ramp joins the floors.
            beams = beams[np.ptp(self._height[network.ends[beams]], axis=1) == 0]
            floor = components(count, _alike(joints, self._height[joints]))

        stacks = self._bounding_stacks(
            position, ends, edges[self.is_column[edges] & ~self._is_post[network.ends[edges, 0]]]
        )
        at = dict(
            zip(zip(self.stack[joints].tolist(), floor[joints].tolist(), strict=True), joints.tolist(), strict=True)
        )
        keys = np.stack(np.broadcast_arrays(stacks[:, None, :], floor[ends][:, :, None]), axis=-1).reshape(-1, 2)
        bounds = np.array([at.get((stack, own), -1) if stack >= 0 else -1 for stack, own in keys.tolist()]).reshape(
            -1, 2, 2
        )

        reach = np.einsum("i,nij,j->n", plane.along, network.grounded[joints, :2, :2], plane.along) > 0.5
        # A spring counts as a support only if it also bears the weight. Others merely steady the model.
        supported = joints[reach & (self._fixed[joints] | (network.grounded[joints, 2, 2] > 0))]
        strut = components(count, network.ends[beams])
        held = np.isin(strut, strut[supported])
        pairs = np.stack(np.broadcast_arrays(ends[:, :, None], bounds), axis=-1).reshape(-1, 2)
        pairs = pairs[(pairs[:, 1] >= 0) & ~held[pairs].any(axis=1)]
        tied = joints[network.tied[joints] & ~held[joints]]
        level = components(count, np.vstack([network.ends[beams], pairs, _alike(tied, self._height[tied])]))
        unbounded = ends[~np.isin(level[ends], level[pairs[:, 1]]) & ~held[ends]]
        receivers = np.union1d(pairs[:, 1], unbounded)
        framed = np.isin(level[ends], level[np.union1d(network.ends[beams], tied)])
        floored = np.isin(level[ends], level[joints[self._has_floor[self._height[joints]]]]) & framed
        receivers = np.column_stack([level[receivers], receivers])
        return Line(name, plane, braces, edges, beams, level[ends], bounds, stacks, held[ends], receivers, floored)

    def _bounding_stacks(self, position: Floats, ends: Ints, columns: Ints) -> Ints:
        """The nearest column on each side of each brace, at the brace's mid-height."""
        if not len(columns):
            return np.full((len(ends), 2), -1)
        joints, z = self._network.ends[columns], self._xyz[:, 2]
        fraction = (z[ends].mean(axis=1)[:, None] - z[joints[:, 0]]) / (z[joints[:, 1]] - z[joints[:, 0]])
        offset = position[joints[:, 0]] + fraction * np.diff(position[joints]).T - position[ends].mean(axis=1)[:, None]
        offset[np.abs(fraction - 0.5) > 0.500001] = np.nan
        least, found = np.ptp(position[ends], axis=1)[:, None] / 4, []
        for side in (-1, 1):
            distance = np.where(side * offset > least, side * offset, np.inf)
            found.append(np.where(np.isinf(distance.min(axis=1)), -1, self.stack[joints[distance.argmin(axis=1), 0]]))
        return np.column_stack(found)


def _alike(joints: Ints, keys: Ints) -> Ints:
    """Pairs that join all joints with the same key."""
    _, first, own = np.unique(keys, return_index=True, return_inverse=True)
    return np.column_stack([joints, joints[first][own]])
