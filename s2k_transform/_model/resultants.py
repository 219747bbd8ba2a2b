"""The net force of each load pattern, without an analysis: enough to tell which way a seismic case pushes."""

import numpy as np

from s2k_transform._model.areas import area_vector
from s2k_transform._model.geometry import summed
from s2k_transform._model.labels import Floats
from s2k_transform._model.structure import Structure


def net_forces(structure: Structure) -> dict[str, Floats]:
    """By pattern. A code's automatic load, whose size needs the analysis, gives a unit vector."""
    loads, frames, areas, count = structure.loads, structure.frames, structure.areas, len(structure.patterns)
    spans, unit_weight = loads.spans, np.append(np.nan_to_num(structure.materials.weight), 0.0)
    extent = np.where(spans.point, 1.0, (spans.span[:, 1] - spans.span[:, 0]) * frames.length[spans.frame])
    frame_weight = np.append(np.nan_to_num(structure.sections.properties[:, 0]), 0.0)[frames.section]
    frame_weight = frame_weight * unit_weight[frames.material] * frames.length
    surface = np.array([np.linalg.norm(area_vector(structure.joints.xyz[own])) for own in areas.corners])
    area_weight = surface * areas.thickness[:, 0] * unit_weight[areas.material]
    parts = [(loads.joint_forces.pattern, loads.joint_forces.value[:, :3])]
    parts.append((spans.pattern, (spans.first + spans.last)[:, :3] / 2 * extent[:, None]))
    scaled = [(loads.frame_gravity, frame_weight), (loads.area_gravity, area_weight)]
    scaled += [(vectors, surface) for vectors in (loads.area_pressures, loads.one_way, loads.two_way)]
    parts += [(vectors.pattern, vectors.value * size[vectors.owner, None]) for vectors, size in scaled]
    net = sum((summed(pattern, value, count) for pattern, value in parts), np.zeros((count, 3)))
    gross = sum((summed(pattern, np.abs(value), count) for pattern, value in parts), np.zeros((count, 3)))
    net[np.abs(net) < 0.02 * gross.max(axis=1, keepdims=True)] = 0  # Couples, such as accidental torsion.
    net[:, 2] -= (frame_weight.sum() + area_weight.sum()) * np.array(
        [own.self_weight for own in structure.patterns.values()]
    )

    generated, result = structure.generated_loads, {}
    for name, force in zip(structure.patterns, net, strict=True):
        if name in generated.computed:
            force = force + generated.computed[name].forces[:, :3].sum(axis=0)
        elif name in generated.floors:
            force = force + np.append(sum(floor.force[:2] for floor in generated.floors[name]), 0.0)
        elif name in generated.codes and generated.codes[name].axis is not None:
            code = generated.codes[name]
            force = np.eye(3)[code.axis] * (-1.0 if code.values.get("c", 1.0) < 0 else 1.0)
        result[name] = force
    return result
