"""The vertical planes in which members lie, and their names."""

from dataclasses import dataclass

import numpy as np

from s2k_transform._model.design import read_grid_lines
from s2k_transform._model.labels import Bools, Floats, Ints
from s2k_transform._model.structure import Structure


@dataclass(frozen=True, eq=False)
class Plane:
    along: Floats  # unit vector in plan, pointing to +X or, if nearer to Y, to +Y
    offset: float  # from the origin, to the left of `along`
    members: Ints

    def holds(self, points: Floats, tolerance: float) -> Bools:
        return np.abs(points[..., 1] * self.along[0] - points[..., 0] * self.along[1] - self.offset) <= tolerance

    @property
    def axis(self) -> int | None:
        """0 if it runs along X, 1 if along Y."""
        return int(self.along.argmax()) if self.along.max() > 0.99999 else None


def forward(unit: Floats) -> Floats:
    """1 for a unit vector that points to +X or, if it is nearer to Y, to +Y; else -1."""
    return np.where(np.abs(unit[:, 0]) > np.abs(unit[:, 1]) - 1e-6, np.sign(unit[:, 0]), np.sign(unit[:, 1]))


def vertical_planes(xyz: Floats, ends: Ints, tolerance: float) -> list[Plane]:
    """Share out members that are not plumb among planes: those along X first, then along Y, then the rest."""
    points = xyz[ends, :2]
    run = points[:, 1] - points[:, 0]
    reach = np.linalg.norm(run, axis=1)
    run = run / reach[:, None]
    run *= forward(run)[:, None]
    middle = np.round(points.mean(axis=1) / tolerance)
    left, planes = np.lexsort((*middle.T, -np.round(reach / tolerance))), []
    while len(left):
        along, (x, y) = run[left[0]], points[left[0], 0]
        offset = float(y * along[0] - x * along[1])
        inside = Plane(along, offset, left).holds(points[left], tolerance).all(axis=1)
        planes.append(Plane(along, offset, np.sort(left[inside])))
        left = left[~inside]

    def place(plane: Plane) -> tuple[float, ...]:
        if plane.axis is None:
            return 2, round(float(np.arctan2(plane.along[1], plane.along[0])), 3), plane.offset
        return plane.axis, 0, plane.offset * (1 - 2 * plane.axis)

    return sorted(planes, key=place)


def plane_names(structure: Structure, planes: list[Plane], tolerance: float) -> list[str]:
    """Each plane by its ordinate, and by its grid line if it is on one."""
    grid, unit, names = read_grid_lines(structure.document), structure.units.length, []
    for plane in planes:
        if plane.axis is None:
            angle = np.degrees(np.arctan2(plane.along[1], plane.along[0]))
            names.append(f"{angle:.1f} deg, offset {round(plane.offset, 2) + 0.0:,.10g} {unit}")
            continue
        across, ordinate = 1 - plane.axis, round(plane.offset * (1 - 2 * plane.axis), 3) + 0.0
        own = [name for axis, at, name in grid if axis == across and abs(at - ordinate) <= tolerance]
        place = f"{'XY'[across]} = {ordinate:.10g} {unit}"
        names.append(f"Grid {own[0]} ({place})" if own else place)
    return names
