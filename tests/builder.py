"""Writes small SAP2000 models for the tests, in kip and inches, without any of the product's code."""

import math
from pathlib import Path

E, G, DENSITY = 29000.0, 29000 / 2.6, 0.49 / 1728
RELEASES = "PI V2I V3I TI M2I M3I PJ V2J V3J TJ M2J M3J".split()
DOFS = "U1 U2 U3 R1 R2 R3".split()


def spell(value, digits):
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, str):
        return f'"{value}"' if " " in value else value
    return f"{value + 0.0:.{digits}G}"


class Builder:
    """Points are (x, y, z), or (x, z) in the XZ plane. Joints at one point are one joint."""

    def __init__(self, plane=False, frame_type="SCBF", units="Kip, in, F", digits=15):
        self.tables, self.joints, self.digits = {}, {}, digits
        self.add("PROGRAM CONTROL", ProgramName="SAP2000", Version="24.2.0", CurrUnits=units, SteelCode="AISC 360-16")
        self.add(
            "PREFERENCES - STEEL DESIGN - AISC 360-16",
            FrameType=frame_type,
            SystemRho=1,
            Omega0=2,
            Provision="LRFD",
            PhiC=0.9,
        )
        self.add("ACTIVE DEGREES OF FREEDOM", UX=True, UY=not plane, UZ=True, RX=not plane, RY=True, RZ=not plane)
        self.add("COORDINATE SYSTEMS", Name="GLOBAL", Type="Cartesian", X=0, Y=0, Z=0, AboutZ=0, AboutY=0, AboutX=0)
        self.steel("A992Fy50", 1.1)
        self.steel("A500GrC", 1.3)

    def add(self, table, /, **fields):
        self.tables.setdefault(table, []).append(fields)
        return fields

    def row(self, table, /, **key):
        return next(row for row in self.tables[table] if key.items() <= row.items())

    def material(self, name, kind, young, poisson=0.3, density=DENSITY):
        self.add("MATERIAL PROPERTIES 01 - GENERAL", Material=name, Type=kind, SymType="Isotropic")
        elastic = {"E1": young, "G12": young / (2 + 2 * poisson), "U12": poisson, "A1": 6.5e-6}
        self.add(
            "MATERIAL PROPERTIES 02 - BASIC MECHANICAL PROPERTIES",
            Material=name,
            UnitWeight=density,
            UnitMass=density / 386.0886,
            **elastic,
        )

    def steel(self, name, ry, fy=50, density=DENSITY):
        self.material(name, "Steel", E, density=density)
        self.add("MATERIAL PROPERTIES 03A - STEEL DATA", Material=name, Fy=fy, Fu=65, EffFy=ry * fy, EffFu=71.5)

    def section(
        self, name, area, i33, i22=None, torsion=10.0, shear=(0, 0), material="A992Fy50", shape="General", **more
    ):
        properties = {
            "Area": area,
            "TorsConst": torsion,
            "I33": i33,
            "I22": i22 or i33,
            "AS2": shear[0],
            "AS3": shear[1],
        }
        self.add(
            "FRAME SECTION PROPERTIES 01 - GENERAL",
            SectionName=name,
            Material=material,
            Shape=shape,
            **more,
            **properties,
        )

    def wide_flange(self, name, d, b, tf, tw):
        h = d - 2 * tf
        inertias = (b * d**3 - (b - tw) * h**3) / 12, (2 * tf * b**3 + h * tw**3) / 12, (2 * b * tf**3 + h * tw**3) / 3
        self.section(
            name,
            2 * b * tf + h * tw,
            *inertias,
            (d * tw, 5 / 3 * b * tf),
            shape="I/Wide Flange",
            t3=d,
            t2=b,
            tf=tf,
            tw=tw,
            t2b=b,
            tfb=tf,
        )

    def pipe(self, name, d, t):
        area, inertia = math.pi * t * (d - t), math.pi / 64 * (d**4 - (d - 2 * t) ** 4)
        self.section(name, area, inertia, inertia, 2 * inertia, (area / 2, area / 2), "A500GrC", "Pipe", t3=d, tw=t)

    def joint(self, point):
        x, y, z = (float(value) for value in (point if len(point) == 3 else (point[0], 0, point[1])))
        key = round(x, 6), round(y, 6), round(z, 6)
        if key not in self.joints:
            self.joints[key] = str(len(self.joints) + 1)
            self.add(
                "JOINT COORDINATES",
                Joint=self.joints[key],
                CoordSys="GLOBAL",
                CoordType="Cartesian",
                XorR=x,
                Y=y,
                Z=z,
                SpecialJt=False,
            )
        return self.joints[key]

    def frame(self, name, start, end, section, released="", angle=0):
        """`released` lists end forces, or is "pinned"."""
        self.add("CONNECTIVITY - FRAME", Frame=name, JointI=self.joint(start), JointJ=self.joint(end), IsCurved=False)
        self.add("FRAME SECTION ASSIGNMENTS", Frame=name, AutoSelect="N.A.", AnalSect=section, MatProp="Default")
        if released:
            free = ("M2I M3I M2J M3J" if released == "pinned" else released).split()
            self.add("FRAME RELEASE ASSIGNMENTS 1 - GENERAL", Frame=name, **{end: end in free for end in RELEASES})
        if angle:
            self.add("FRAME LOCAL AXES ASSIGNMENTS 1 - TYPICAL", Frame=name, Angle=angle)

    def area(self, name, corners, section):
        joints = {f"Joint{n}": self.joint(corner) for n, corner in enumerate(corners, 1)}
        self.add("CONNECTIVITY - AREA", Area=name, NumJoints=len(corners), **joints)
        self.add("AREA SECTION ASSIGNMENTS", Area=name, Section=section, MatProp="Default")

    def shell(self, name, kind, thickness, material="A992Fy50"):
        self.add(
            "AREA SECTION PROPERTIES",
            Section=name,
            Material=material,
            AreaType="Shell",
            Type=kind,
            Thickness=thickness,
            BendThick=thickness,
        )

    def support(self, point, held="U1 U2 U3 R1 R2 R3"):
        self.add("JOINT RESTRAINT ASSIGNMENTS", Joint=self.joint(point), **{dof: dof in held for dof in DOFS})

    def diaphragm(self, name, points):
        self.add("CONSTRAINT DEFINITIONS - DIAPHRAGM", Name=name, CoordSys="GLOBAL", Axis="Z", MultiLevel=False)
        for point in points:
            self.add("JOINT CONSTRAINT ASSIGNMENTS", Joint=self.joint(point), Constraint=name)

    def case(self, name, kind="LinStatic", design="Other", loads=None, initial="Zero", run=True, **more):
        flags = {"DesTypeOpt": "Prog Det", "DesignType": design, "AutoType": "None", "RunCase": run}
        self.add("LOAD CASE DEFINITIONS", Case=name, Type=kind, InitialCond=initial, **more, **flags)
        for pattern, scale in (loads or {}).items():
            self.add(
                "CASE - STATIC 1 - LOAD ASSIGNMENTS", Case=name, LoadType="Load pattern", LoadName=pattern, LoadSF=scale
            )

    def pattern(self, name, design="Other", self_weight=0, **more):
        self.add("LOAD PATTERN DEFINITIONS", LoadPat=name, DesignType=design, SelfWtMult=self_weight, **more)
        self.case(name, design=design, loads={name: 1})

    def p_delta(self, name, loads, **more):
        self.case(name, "NonStatic", "Dead", loads, **more)
        self.add("CASE - STATIC 4 - NONLINEAR PARAMETERS", Case=name, GeoNonLin="P-Delta")

    def load(self, pattern, point, **forces):
        values = {name: forces.get(name, 0) for name in ("F1", "F2", "F3", "M1", "M2", "M3")}
        self.add("JOINT LOADS - FORCE", Joint=self.joint(point), LoadPat=pattern, CoordSys="GLOBAL", **values)

    def line_load(self, pattern, frame, first, last=None, span=(0, 1), direction="Gravity", system="GLOBAL"):
        place = {"DistType": "RelDist", "RelDistA": span[0], "RelDistB": span[1]}
        values = {"FOverLA": first, "FOverLB": first if last is None else last}
        self.add(
            "FRAME LOADS - DISTRIBUTED",
            Frame=frame,
            LoadPat=pattern,
            CoordSys=system,
            Type="Force",
            Dir=direction,
            **place,
            **values,
        )

    def combination(self, name, terms, kind="Linear Add", design="Strength"):
        for number, (case, factor) in enumerate(terms.items()):
            term = {"CaseName": case, "ScaleFactor": factor}
            if number == 0:
                term = {"ComboType": kind, "AutoDesign": False, **term, "SteelDesign": design}
                term |= dict.fromkeys(("ConcDesign", "AlumDesign", "ColdDesign"), "None")
            self.add("COMBINATION DEFINITIONS", ComboName=name, **term)

    def mass(self, point, x, y=0, z=0):
        self.add(
            "JOINT ADDED MASS ASSIGNMENTS",
            Joint=self.joint(point),
            CoordSys="GLOBAL",
            Mass1=x,
            Mass2=y,
            Mass3=z,
            MMI1=0,
            MMI2=0,
            MMI3=0,
        )

    def mass_source(self, elements=False, **patterns):
        first = {"Elements": elements, "Masses": True, "Loads": bool(patterns), "IsDefault": True}
        for term in [{"LoadPat": name, "Multiplier": factor} for name, factor in patterns.items()] or [{}]:
            self.add("MASS SOURCE", MassSource="MSSSRC1", **first, **term)
            first = {}

    def modal(self, modes=12):
        self.case("MODAL", "LinModal")
        self.add("CASE - MODAL 1 - GENERAL", Case="MODAL", ModeType="Eigen", MaxNumModes=modes, MinNumModes=1)

    def spectrum(self, name, points, direction="U1", scale=386.0886, rule="CQC"):
        for number, (period, value) in enumerate(points):
            self.add(
                "FUNCTION - RESPONSE SPECTRUM - USER",
                Name=name,
                Period=period,
                Accel=value,
                **{"FuncDamp": 0.05} if number == 0 else {},
            )
        self.case(name, "LinRespSpec", "Quake", ModalCase="MODAL")
        self.add(
            "CASE - RESPONSE SPECTRUM 1 - GENERAL",
            Case=name,
            ModalCombo=rule,
            DirCombo="SRSS",
            DampingType="Constant",
            ConstDamp=0.05,
        )
        load = {"LoadType": "Acceleration", "LoadName": direction, "CoordSys": "GLOBAL", "Function": name, "Angle": 0}
        self.add("CASE - RESPONSE SPECTRUM 2 - LOAD ASSIGNMENTS", Case=name, **load, TransAccSF=scale)

    def history(self, name, points, steps, size, damping=0.05, scale=1.0):
        for time, value in points:
            self.add("FUNCTION - TIME HISTORY - USER", Name=name, Time=time, Value=value)
        self.case(name, "LinModHist", "Quake", ModalCase="MODAL")
        timing = {"HistoryType": "Transient", "OutSteps": steps, "StepSize": size}
        self.add("CASE - MODAL HISTORY 1 - GENERAL", Case=name, **timing, DampingType="Constant", ConstDamp=damping)
        load = {"LoadType": "Acceleration", "LoadName": "Accel U1", "Function": name, "TransAccSF": scale}
        self.add(
            "CASE - MODAL HISTORY 2 - LOAD ASSIGNMENTS",
            Case=name,
            **load,
            TimeFactor=1,
            ArrivalTime=0,
            CoordSys="GLOBAL",
            Angle=0,
        )

    def text(self):
        lines = ["File model.s2k was saved on m/d/yy at h:mm:ss", " "]
        for table, rows in sorted(self.tables.items()):
            lines.append(f'TABLE:  "{table}"')
            lines += [
                "".join(f"   {field}={spell(value, self.digits)}" for field, value in row.items()) for row in rows
            ]
            lines.append(" ")
        return "\r\n".join([*lines, "END TABLE DATA", ""])

    def write(self, path):
        Path(path).write_bytes(self.text().encode())
        return Path(path)
