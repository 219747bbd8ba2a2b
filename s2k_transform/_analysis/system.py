"""The factorised equations of equilibrium, which tell a structure from a mechanism."""

import numpy as np
from scipy import sparse

from s2k_transform._analysis.assembly import Assembly
from s2k_transform._analysis.factor import factorise
from s2k_transform._messages import Notice, listing, warning
from s2k_transform._model.labels import Floats, Ints, Unsupported

DIRECTIONS = np.array(["UX", "UY", "UZ", "RX", "RY", "RZ"])

# Added to the unit diagonal. Pin-jointed models have harmless mechanisms, such as a brace free to spin about its axis;
# with this shift they factorise, and refinement takes its effect out of everything else.
_SHIFT = 1e-14


class Unstable(Unsupported):
    """A load that nothing resists."""


class System:
    def __init__(self, assembly: Assembly, sway: sparse.csr_array | None = None) -> None:
        self._assembly = assembly
        self.stiffness = assembly.stiffness if sway is None else assembly.stiffness + sway
        diagonal = assembly.stiffness.diagonal().reshape(-1, 3)
        diagonal = np.where(diagonal > 1e-20 * diagonal.max(axis=1, keepdims=True), diagonal, 0.0).ravel()
        basis = assembly.ties.basis
        scale = basis.power(2).T @ diagonal
        self._null = basis[:, np.flatnonzero(scale == 0)]
        self._null_dofs = assembly.ties.free[scale == 0]
        self._basis = (basis[:, np.flatnonzero(scale > 0)] @ sparse.diags_array(scale[scale > 0] ** -0.5)).tocsr()
        self._reduced = (self._basis.T @ self.stiffness @ self._basis).tocsc()
        shifted = (self._reduced + _SHIFT * sparse.eye_array(self._reduced.shape[0])).tocsc()
        self._solve, is_indefinite = factorise(shifted)
        if sway is not None and is_indefinite():
            raise Unsupported("the structure buckles under the loads of its P-delta case")

    def solve(self, loads: Floats) -> Floats:
        """The displacements under one load. Raises Unstable, naming the loose joints, if it moves a mechanism."""
        largest = np.abs(loads.reshape(-1, 2, 3) * [[1.0], [1 / self._size]]).max()
        unresisted = np.abs(self._null.T @ loads) > 1e-7 * largest * np.where(self._null_dofs % 6 > 2, self._size, 1.0)
        if unresisted.any():
            raise self._unstable(self._null_dofs[unresisted])
        forces = self._basis.T @ loads
        if not forces.any():
            return np.zeros_like(loads)
        result = self._solve(forces)
        for _ in range(8):
            correction = self._solve(forces - self._reduced @ result)
            result += correction
            # A mechanism moves by its load over the shift at every pass. Anything else converges.
            drift = _SHIFT * np.abs(correction).max() / np.abs(forces).max()
            if drift < 1e-13:
                break
        if not drift < 1e-6:
            raise self._unstable(self._moving(correction))
        return self._basis @ result

    def flexibility(self, loads: Floats) -> Floats:
        """Displacements under columns of loads that are known to move no mechanism."""
        return self._basis @ self._solve(self._basis.T @ loads)

    def notices(self) -> list[Notice]:
        """A warning if joints can shift freely, although no load has moved them."""
        if not self._reduced.shape[0]:
            return []
        motion = np.random.default_rng(0).standard_normal(self._reduced.shape[0])
        for _ in range(2):
            motion = _SHIFT * self._solve(motion)
        loose = self._moving(motion) if np.abs(motion).max() > 1e-3 else np.empty(0, np.intp)
        loose = loose[loose % 6 < 3]
        text = "The model has a mechanism that these loads do not move. Loose joints and directions"
        return [warning(text, self._names(loose))] if len(loose) else []

    @property
    def _size(self) -> float:
        return float(np.ptp(self._assembly.mesh.xyz, axis=0).max()) or 1.0

    def _moving(self, motion: Floats) -> Ints:
        full = self._basis @ motion
        size = np.abs(full.reshape(-1, 2, 3) * [[1.0], [self._size / 100]]).ravel()
        return np.flatnonzero(size > 0.01 * size.max())

    def _names(self, dofs: Ints) -> list[str]:
        nodes, starts = np.unique(dofs // 6, return_index=True)
        directions = np.split(DIRECTIONS[dofs % 6], starts[1:])
        return [f"{self._assembly.node_name(n)} ({' '.join(own)})" for n, own in zip(nodes, directions, strict=True)]

    def _unstable(self, dofs: Ints) -> Unstable:
        shifts = dofs[dofs % 6 < 3]
        names = listing(self._names(shifts if len(shifts) else dofs), 12)
        return Unstable(f"an unstable structure (loose joints and directions: {names})")
