"""Passing a uniform area load to the frames under it, one way or two ways."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from s2k_transform._analysis.area_mesh import turns
from s2k_transform._model.geometry import near
from s2k_transform._model.labels import Floats, Ints, Unsupported
from s2k_transform._model.structure import Structure


@dataclass(frozen=True)
class Tributary:
    """Where a unit load per area goes: to frames as widths that vary linearly, and to joints as areas."""

    frame: Ints
    span: Floats
    width: Floats
    joints: Ints
    joint_areas: Floats  # the load on edges that have no frame
    bypassed: list[int]  # frames inside the area that do not reach across it, and so get nothing


def tributary(structure: Structure, area: int, one_way: bool, candidates: Ints) -> Tributary:
    """Cut the area into panels along the frames that cross it, then share each panel among its edges."""
    areas, xyz, tolerance = structure.areas, structure.joints.xyz, 2 * structure.tolerance
    origin, axes = xyz[areas.corners[area][0]], areas.axes[area]
    outline = (xyz[areas.corners[area]] - origin) @ axes.T
    lines = (xyz[structure.frames.ends[candidates]] - origin) @ axes.T
    flat = np.abs(lines[:, :, 2]).max(axis=1) <= tolerance + 2 * np.abs(outline[:, 2]).max()
    frames, lines, plan = candidates[flat], lines[flat, :, :2], outline[:, :2]
    if (turns(plan) < -1e-6).any():
        raise Unsupported(f"loads to frames from area {areas.labels.names[area]}, which is not convex")
    joints = np.append(areas.corners[area], structure.frames.ends[frames])
    points = np.vstack([plan, lines.reshape(-1, 2)])
    pieces, joint_areas, bypassed = [], np.zeros(len(joints)), set()
    for panel, inside in _panels(plan, lines, tolerance):
        bypassed.update(frames[inside].tolist())
        for start, end, widths in _one_way(panel) if one_way else _two_way(panel):
            length, covered = float(np.linalg.norm(end - start)), np.zeros(2)
            if length < 1e-9 * tolerance:
                continue
            for line, low, high, span in _along(start, end, lines, tolerance):
                own = widths[0] + np.array([low, high]) * (widths[1] - widths[0])
                covered += _resultant(own, low, high)
                pieces.append([frames[line], *np.sort(span), *own[np.argsort(span)]])
            rest, moment = (_resultant(widths, 0, 1) - covered) * length
            if rest > 1e-9 * length * widths.max():
                joint_areas += rest * _lever(points, start, end, moment / rest, tolerance)
    table = np.reshape(pieces, (-1, 5))
    frame, span, loaded = table[:, 0].astype(np.intp), table[:, 1:3].clip(0, 1), joint_areas > 0
    return Tributary(frame, span, table[:, 3:], joints[loaded], joint_areas[loaded], sorted(bypassed))


def nearby_frames(structure: Structure) -> list[Ints]:
    """For each area, the frames that take area load and are near enough to touch it."""
    xyz, frames = structure.joints.xyz, structure.frames
    centres = np.array([xyz[own].mean(axis=0) for own in structure.areas.corners])
    radii = np.array([np.ptp(xyz[own], axis=0) for own in structure.areas.corners])
    middles = xyz[frames.ends].mean(axis=1)
    area, frame = near(middles, centres, 2 * np.linalg.norm(radii, axis=1))
    long, under = near(centres, middles, frames.length)
    area, frame = np.divmod(
        np.unique(np.append(area, under) * len(middles) + np.append(frame, long)), len(middles) or 1
    )
    takes = structure.details.takes_area_load[frame]
    return np.split(frame[takes], np.searchsorted(area[takes], np.arange(1, len(centres))))


def _resultant(widths: Floats, low: float, high: float) -> Floats:
    """The integral of a linear load from `low` to `high`, and its moment about 0."""
    total = widths.mean() * (high - low)
    return np.array([total, total * low + (high - low) ** 2 * (widths[0] + 2 * widths[1]) / 6])


def _left_of(start: Floats, end: Floats, points: Floats) -> Floats:
    direction = (end - start) / np.linalg.norm(end - start)
    return (points - start) @ np.array([-direction[1], direction[0]])


def _clip(polygon: Floats, side: Floats) -> Floats:
    """The part of a convex polygon where `side`, a linear function given at its corners, is not negative."""
    kept = []
    for n in range(len(polygon)):
        if side[n - 1] * side[n] < 0:
            kept.append(polygon[n - 1] + (polygon[n] - polygon[n - 1]) * side[n - 1] / (side[n - 1] - side[n]))
        if side[n] >= 0:
            kept.append(polygon[n])
    return np.reshape(kept, (-1, 2))


def _along(start: Floats, end: Floats, lines: Floats, tolerance: float) -> Iterator[tuple[int, float, float, Floats]]:
    """The lines that lie on a segment, without overlap: each one, the part of the segment, and its own part."""
    fractions = (lines - start) @ (end - start) / ((end - start) @ (end - start))
    on = np.flatnonzero(np.abs(_left_of(start, end, lines)).max(axis=1) <= tolerance)
    done = 0.0
    for line in on[np.argsort(fractions[on].min(axis=1))]:
        first, last = fractions[line]
        low, high = max(min(first, last), done), min(max(first, last), 1.0)
        if high - low > 1e-9:
            yield line, low, high, (np.array([low, high]) - first) / (last - first)
            done = high


def _panels(polygon: Floats, lines: Floats, tolerance: float) -> Iterator[tuple[Floats, Ints]]:
    """Convex panels that no run of frames crosses, each with the frames that still end inside it."""
    sides = np.array([_left_of(a, b, lines) for a, b in zip(polygon, np.roll(polygon, -1, axis=0), strict=True)])
    inside = np.flatnonzero((sides.max(axis=2) > tolerance).all(axis=0))
    entering = []
    for line in inside:
        side = _left_of(lines[line][0], lines[line][1], polygon)
        side[np.abs(side) <= tolerance] = 0
        if side.min() < 0 < side.max():
            left = _clip(polygon, side)
            start, end = left[np.argsort(np.abs(_left_of(lines[line][0], lines[line][1], left)))[:2]]
            parts = list(_along(start, end, lines, tolerance))
            if (1 - sum(high - low for _, low, high, _ in parts)) * np.linalg.norm(end - start) <= 2 * tolerance:
                yield from _panels(left, lines, tolerance)
                yield from _panels(_clip(polygon, -side), lines, tolerance)
                return
            entering += [part[0] for part in parts]
    yield polygon, np.array(entering, np.intp)


def _edges(panel: Floats) -> list[tuple[Floats, Floats]]:
    corners = panel[turns(panel) > 1e-6]
    return list(zip(corners, np.roll(corners, -1, axis=0), strict=True))


def _one_way(panel: Floats) -> Iterator[tuple[Floats, Floats, Floats]]:
    """Strips span along the area's axis 1, and half of each goes to either end."""
    levels = np.unique(panel[:, 1].round(9))
    for low, high in pairwise(levels):
        ends = [
            np.array([a + (b - a) * (level - a[1]) / (b[1] - a[1]) for level in (low, high)])
            for a, b in _edges(panel)
            if min(a[1], b[1]) < (low + high) / 2 < max(a[1], b[1])
        ]
        for own in ends if len(ends) == 2 else ():
            yield own[0], own[1], np.abs(ends[0] - ends[1])[:, 0] / 2 * (high - low) / np.linalg.norm(own[1] - own[0])


def _two_way(panel: Floats) -> Iterator[tuple[Floats, Floats, Floats]]:
    """Each point's load goes to the nearest edge: triangles and trapezoids, for a rectangle."""
    edges = _edges(panel)
    for number, (start, end) in enumerate(edges):
        region = panel
        for other in edges[:number] + edges[number + 1 :]:
            region = _clip(region, _left_of(*other, region) - _left_of(start, end, region))
        position = (region - start) @ (end - start) / ((end - start) @ (end - start))
        depth = _left_of(start, end, region)
        for n in range(len(region)):
            if position[n - 1] - position[n] > 1e-12:  # The region's far side, which runs against the edge.
                yield start + (end - start) * position[n], start + (end - start) * position[n - 1], depth[[n, n - 1]]


def _lever(points: Floats, start: Floats, end: Floats, fraction: float, tolerance: float) -> Floats:
    """Shares of a load at a fraction of a segment, between the nearest points on its line to either side."""
    gap = (points - start) @ (end - start) / ((end - start) @ (end - start)) - fraction
    aside = np.where(np.abs(_left_of(start, end, points)) <= tolerance, 0.0, 1e9)
    before, after = np.argmin(np.abs(gap) + aside + 1e9 * (gap > 0)), np.argmin(np.abs(gap) + aside + 1e9 * (gap <= 0))
    share = float(np.clip(gap[after] / (gap[after] - gap[before]), 0, 1)) if before != after else 1.0
    return np.bincount([before, after], [share, 1 - share], len(points)).astype(float)
