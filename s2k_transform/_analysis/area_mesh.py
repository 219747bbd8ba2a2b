"""Dividing areas into triangles and quadrilaterals."""

from dataclasses import dataclass

import numpy as np

from s2k_transform._messages import Notice, listing, warning
from s2k_transform._model.geometry import points_on
from s2k_transform._model.labels import Floats, Ints, Unsupported
from s2k_transform._model.structure import Structure

_EXACT = ("none", "no auto mesh", "number of elements", "maximum size")
_MAX_CELLS = 500_000


@dataclass(frozen=True)
class AreaCells:
    """Corners count the model's joints first and then `points`. A triangle's fourth corner is -1."""

    area: Ints
    corners: Ints
    points: Floats
    parents: list[Ints]  # for each point, the joints whose common supports it takes
    notices: list[Notice]


def divide_areas(structure: Structure) -> AreaCells:
    areas, xyz = structure.areas, structure.joints.xyz
    owners: list[int] = []
    cells: list[list[int]] = []
    points: list[Floats] = []
    parents: list[Ints] = []
    approximate = []
    for area, outline in enumerate(areas.corners):
        parts = [outline] if is_convex_cell(xyz[outline], areas.axes[area]) else _ears(outline, xyz, areas.axes[area])
        if areas.actions[area].any() and (len(parts) > 1 or areas.mesh_kind[area] not in _EXACT):
            approximate.append(areas.labels.names[area])
        lines = [_grid_lines(structure, area, part) for part in parts]
        if len(parts) > 1:  # One division for all of the triangles, so that they meet at their nodes.
            lines = [max(lines, key=lambda both: len(both[0]))] * len(parts)
        for part, (along, across) in zip(parts, lines, strict=True):
            if len(along) == len(across) == 2:
                own = [[*part, -1][:4]]
            else:
                weights, local = (_quad_grid if len(part) == 4 else _triangle_grid)(along, across)
                number = np.append(np.arange(len(weights)) + len(xyz) + len(points), -1)
                for point, weight in enumerate(weights):
                    touched = part[weight > 1e-12]
                    if len(touched) == 1:
                        number[point] = touched[0]
                    points.append(weight @ xyz[part])
                    parents.append(touched if areas.mesh_supports[area, int(len(touched) > 2)] else touched[:0])
                own = number[local].tolist()
            cells += own
            owners += [area] * len(own)
            if len(cells) > _MAX_CELLS:
                raise Unsupported(f"area meshes of over {_MAX_CELLS:,} elements")
    text = "These areas were meshed in our own way, so forces near them may differ from SAP2000's"
    notices = [warning(text, approximate)] if approximate else []
    corners = np.array(cells, np.intp).reshape(-1, 4)
    return AreaCells(np.array(owners, np.intp), corners, np.reshape(points, (-1, 3)), parents, notices)


def turns(plan: Floats) -> Floats:
    """The sine of the turn to the left at each corner of a polygon in a plane."""
    edges = np.roll(plan, -1, axis=0) - plan
    edges = edges / np.linalg.norm(edges, axis=1, keepdims=True)
    before = np.roll(edges, 1, axis=0)
    return before[:, 0] * edges[:, 1] - before[:, 1] * edges[:, 0]


def is_convex_cell(points: Floats, axes: Floats) -> bool:
    return len(points) == 3 or (len(points) == 4 and bool((turns(points @ axes[:2].T) > 1e-6).all()))


def _ears(outline: Ints, xyz: Floats, axes: Floats) -> list[Ints]:
    """Triangulate a polygon by cutting off its corners, the one with the shortest chord first."""
    left, triangles = outline, []
    while len(left) > 3:
        plan = xyz[left] @ axes[:2].T
        chords = np.linalg.norm(np.roll(plan, 1, axis=0) - np.roll(plan, -1, axis=0), axis=1)
        for corner in (n for n in np.argsort(chords) if turns(plan)[n] > 1e-6):
            ear = np.arange(corner - 1, corner + 2) % len(left)
            others = np.delete(plan, ear, axis=0) - plan[ear[0]]
            weights = np.linalg.solve((plan[ear[1:]] - plan[ear[0]]).T, others.T)
            if not ((weights > -1e-9).all(axis=0) & (weights.sum(axis=0) < 1 + 1e-9)).any():
                triangles.append(left[ear])
                left = np.delete(left, corner)
                break
        else:
            raise Unsupported(f"an area whose outline crosses itself, near {listing(np.round(xyz[left[0]], 3))}")
    return [*triangles, left]


def _grid_lines(structure: Structure, area: int, part: Ints) -> tuple[Floats, Floats]:
    """Where a cell is cut along its first side and along its last, as fractions."""
    areas, xyz = structure.areas, structure.joints.xyz
    if areas.mesh_kind[area] in _EXACT[:2] and not areas.mesh_sizes[area].any():
        return np.array([0.0, 1.0]), np.array([0.0, 1.0])
    sides = xyz[part[[[0, 1], [3, 2], [0, 3], [1, 2]] if len(part) == 4 else [[0, 1], [1, 2], [0, 2], [1, 2]]]]
    lengths = np.linalg.norm(sides[:, 1] - sides[:, 0], axis=1).reshape(2, 2).max(axis=1)
    marks = [np.linspace(0, 1, int(np.clip(count, 1, 1000)) + 1) for count in areas.mesh_counts[area]]
    if areas.mesh_kind[area] not in _EXACT:
        side, _, fraction = points_on(xyz, sides, structure.tolerance)
        marks = [np.unique(np.append(marks[n], fraction[side // 2 == n]).round(6)) for n in range(2)]
    for n, size in enumerate(areas.mesh_sizes[area]):
        if size > 0:
            counts = np.ceil(np.diff(marks[n]) * lengths[n] / size - 1e-6).clip(1, 1000).astype(int)
            steps = np.repeat(np.diff(marks[n]) / counts, counts)
            marks[n] = np.append(0.0, np.cumsum(steps))
    if len(part) == 3:
        marks = [np.linspace(0, 1, max(map(len, marks)))] * 2
    return marks[0], marks[1]


def _quad_grid(along: Floats, across: Floats) -> tuple[Floats, Ints]:
    """The weight of each corner in each point of the grid, and the points of each cell."""
    s, t = (grid.ravel() for grid in np.meshgrid(along, across, indexing="ij"))
    at = np.arange(len(s)).reshape(len(along), len(across))
    cells = np.stack([at[:-1, :-1], at[1:, :-1], at[1:, 1:], at[:-1, 1:]], axis=-1).reshape(-1, 4)
    return np.column_stack([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t]), cells


def _triangle_grid(along: Floats, _: Floats) -> tuple[Floats, Ints]:
    n = len(along) - 1
    at = {(i, j): number for number, (i, j) in enumerate((i, j) for i in range(n + 1) for j in range(n + 1 - i))}
    up = [[at[i, j], at[i + 1, j], at[i, j + 1], -1] for i, j in at if i + j < n]
    down = [[at[i + 1, j], at[i + 1, j + 1], at[i, j + 1], -1] for i, j in at if i + j < n - 1]
    return np.array([[n - i - j, i, j] for i, j in at]) / n, np.array(up + down)
