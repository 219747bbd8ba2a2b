"""Springs and links."""

import numpy as np

from s2k_transform._analysis.beams import rigid_motion
from s2k_transform._analysis.mesh import Mesh
from s2k_transform._analysis.shells import Shells
from s2k_transform._model.areas import area_springs
from s2k_transform._model.frames import frame_springs
from s2k_transform._model.geometry import matches
from s2k_transform._model.joints import six_by_six
from s2k_transform._model.labels import Floats, Ints
from s2k_transform._model.structure import Structure
from s2k_transform._model.supports import read_springs


def link_deformations(structure: Structure) -> Floats:
    """Each link's six deformations per unit of the displacements of its two joints. The ground does not move."""
    links, xyz = structure.links, structure.joints.xyz
    chord = np.where(links.ends[:, :1] < 0, 0.0, xyz[links.ends[:, 1]] - xyz[links.ends[:, 0]])
    turn = six_by_six(links.axes)
    deformation = np.concatenate([-turn @ rigid_motion(chord), turn], axis=2)
    deformation[:, 1] -= links.shear_arm[:, :1] * deformation[:, 5]
    deformation[:, 2] += links.shear_arm[:, 1:] * deformation[:, 4]
    deformation[links.ends[:, 0] < 0, :, :6] = 0
    return deformation


def link_matrices(structure: Structure) -> Floats:
    deformation = link_deformations(structure)
    return deformation.mT @ (deformation * structure.links.stiffness[:, :, None])


def ground_springs(structure: Structure, mesh: Mesh, lengths: Floats, shells: list[Shells]) -> tuple[Ints, Floats]:
    """The node and 6 x 6 stiffness of every spring to the ground. Line and surface springs are lumped at nodes."""
    grounded = structure.links.ends[:, 0] < 0
    parts = [
        read_springs(structure.document, structure.joints, structure.systems),
        (structure.links.ends[grounded, 1], link_matrices(structure)[grounded, 6:, 6:]),
    ]
    spread = [
        (frame_springs(structure.document, structure.frames), mesh.frame, mesh.ends, np.outer(lengths, [0.5, 0.5]))
    ]
    spread += [(area_springs(structure.document, structure.areas), one.area, one.nodes, one.shares) for one in shells]
    for (owners, stiffness, unit), element_owners, nodes, shares in spread:
        spring, element = matches(owners, element_owners)
        vector = np.pad(unit[spring], ((0, 0), (0, 3)))
        each = (vector[:, :, None] * vector[:, None])[:, None] * (stiffness[spring, None] * shares[element])[
            ..., None, None
        ]
        parts.append((nodes[element].ravel(), each.reshape(-1, 6, 6)))
    node, matrix = (np.concatenate(column) for column in zip(*parts, strict=True))
    return node, matrix
