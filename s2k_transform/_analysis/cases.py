"""What the load cases of one model share: its patterns' loads, its masses, its stiffnesses and its modes."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from s2k_transform._analysis import lateral
from s2k_transform._analysis.assembly import Assembly
from s2k_transform._analysis.mass import Mass, build_mass
from s2k_transform._analysis.modal import Modes, find_modes
from s2k_transform._analysis.output import Output
from s2k_transform._analysis.patterns import Load, StatedLoads
from s2k_transform._analysis.system import DIRECTIONS, System
from s2k_transform._messages import Notice, note, warning
from s2k_transform._model.cases import LINEAR_STATIC, MODAL, NONLINEAR_STATIC, Case, CaseLoad
from s2k_transform._model.dynamics import ModalSettings, modal_settings
from s2k_transform._model.labels import Floats, Unsupported
from s2k_transform._model.structure import Structure

_T = TypeVar("_T")


class Analysis:
    """Each part is worked out once. So is each failure."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.assembly = Assembly(structure)
        self.output = Output(self.assembly)
        self.notices: list[Notice] = list(self.assembly.notices)
        self._stated = StatedLoads(self.assembly, self.notices)
        self._known: dict[Hashable, Any] = {}

    def once(self, key: tuple[str, str | None], compute: Callable[[], _T]) -> _T:
        if key not in self._known:
            self._known[key] = Unsupported(f"{key[0]} {key[1] or '(default)'}, which depends on itself")
            try:
                self._known[key] = compute()
            except Unsupported as error:
                self._known[key] = error
        if isinstance(self._known[key], Unsupported):
            raise self._known[key]
        return self._known[key]

    def load(self, pattern: str) -> Load:
        return self.once(("pattern", pattern), lambda: self._load(pattern))

    def mass(self, source: str | None = None) -> Mass:
        def compute() -> Mass:
            mass = build_mass(self.assembly, source, self.load)
            self.notices += mass.notices
            return mass

        return self.once(("mass source", source), compute)

    def system(self, initial: str | None = None) -> System:
        """The stiffness from which a case starts. As in SAP2000, a linear initial case means none."""
        if initial is not None and self.structure.cases[initial].kind.startswith("lin"):
            initial = None
        return self.once(("stiffness", initial), lambda: self._system(initial))

    def modes(self, name: str | None) -> Modes:
        if name is None or self.structure.cases[name].kind != MODAL:
            raise Unsupported("a dynamic case without a modal case")
        return self.once(("modal case", name), lambda: self._modes(self.structure.cases[name]))

    def static_loads(self, case: Case) -> list[tuple[Load, float]]:
        return [(self.case_load(case, load), load.scale) for load in case.loads]

    def case_load(self, case: Case, load: CaseLoad) -> Load:
        """A ground acceleration loads the masses against its direction."""
        if load.pattern is not None:
            return self.load(load.pattern)
        source = self.structure.cases[case.modal].mass_source if case.modal else case.mass_source
        return Load(-self.mass(source).along(self.structure.acceleration(load)))

    def displacements(self, system: System, loads: list[tuple[Load, float]]) -> Floats:
        zero = np.zeros(self.assembly.size)
        forces = sum((factor * load.nodal for load, factor in loads), zero)
        ground = sum((factor * load.ground for load, factor in loads if load.ground is not None), zero)
        imposed = self.assembly.ties.imposed(ground)
        return imposed + system.solve(forces + self.assembly.springs @ ground - system.stiffness @ imposed)

    def require_elastic(self, case: Case) -> None:
        """Refuse a nonlinear case if anything but its geometry could make it nonlinear."""
        causes = [
            *self.assembly.coverage.nonlinear,
            *(["nonlinear links"] if self.structure.links.nonlinear.any() else []),
        ]
        if causes or case.kind != NONLINEAR_STATIC or not case.full_load:
            raise Unsupported(
                f"nonlinear cases with {'; '.join(causes) or 'stages or displacement control'} ({case.name})"
            )

    def _system(self, initial: str | None) -> System:
        if initial is None:
            system = System(self.assembly)
            self.notices += system.notices()
            return system
        case, loads = self.structure.cases[initial], []
        if case.geometry not in ("none", "p-delta"):
            raise Unsupported(f"the stiffness at the end of the nonlinear case {initial}")
        link: Case | None = case
        while link is not None and link.kind != LINEAR_STATIC:
            self.require_elastic(link)
            loads += self.static_loads(link)
            link = self.structure.cases[link.initial] if link.initial else None
        system = self.system()
        if case.geometry == "p-delta":
            basic = self.output.basic_forces(self.displacements(system, loads), loads)[:, 0]
            middle = np.arange(len(basic)), self.assembly.beams.length / 2
            axial = sum((factor * load.spans.at(*middle)[:, 0] for load, factor in loads if load.spans), basic)
            system = System(self.assembly, self.assembly.sway_stiffness(axial))
            text = "P-delta is approximated by the sway of frames between their nodes, without shells or member "
            self.notices.append(warning(text + "curvature, in the cases that start from", [initial]))
        return system

    def _modes(self, case: Case) -> Modes:
        settings = modal_settings(self.structure.document, case.name)
        if settings.ritz:
            self.notices.append(warning("Natural modes stand in for the Ritz vectors of", [case.name]))
        if settings.static_correction:
            self.notices.append(warning("Static-correction modes are left out of", [case.name]))
        modes = find_modes(self.system(case.initial), self.mass(case.mass_source), settings)
        if not len(modes.omega):
            raise Unsupported(f"the modal case {case.name}, which finds no modes")
        return modes

    def _period(self, direction: Floats) -> float:
        """The period of the mode that moves most mass in this direction."""
        name = next((case.name for case in self.structure.cases.values() if case.kind == MODAL), None)
        default = ModalSettings(12, 1, False, 0.0, 0.0, False)
        modes = (
            self.modes(name)
            if name
            else self.once(("modal case", None), lambda: find_modes(self.system(), self.mass(), default))
        )
        return float(modes.periods[np.abs(modes.participation(direction)).argmax()])

    def _load(self, name: str) -> Load:
        load = self._stated.of(name)
        idle = np.abs(load.nodal.reshape(-1, 6)[:, :3]).max(axis=0) * ~self.structure.active[:3]
        if (lost := idle > 1e-9 * np.abs(load.nodal).max()).any():
            text = "Loads in directions that the model's analysis has switched off have no effect"
            self.notices.append(warning(text, [f"{name} ({' '.join(DIRECTIONS[:3][lost])})"]))
        return replace(load, nodal=load.nodal + self._generated(name))

    def _generated(self, name: str) -> Floats:
        given, assembly, nodal = self.structure.generated_loads, self.assembly, np.zeros(self.assembly.size)
        if name in given.computed:
            self.notices.append(note("Automatic loads are those that SAP2000 listed in the file for", [name]))
            return lateral.computed_forces(assembly, name, given.computed[name])
        if name in given.floors:
            return lateral.floor_forces(assembly, name, given.floors[name], self.mass)
        if name in given.codes:
            nodal, notices = lateral.code_forces(assembly, name, given.codes[name], self.mass(), self._period)
            self.notices += notices
        elif name in given.notional and given.notional[name][0] in self.structure.patterns:
            base, ratio, axis = given.notional[name]
            nodal[axis::6] = -ratio * self.load(base).nodal[2::6]
        elif automatic := self.structure.patterns[name].automatic or ("notional" if name in given.notional else ""):
            raise Unsupported(f"the automatic {automatic} loads of pattern {name}")
        return nodal
