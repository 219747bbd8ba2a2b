"""Changes to the members and to the steel design settings."""

from collections.abc import Mapping

from s2k_transform._capacity.plan import Plan
from s2k_transform._tables import Document, schema
from s2k_transform._tables.edit import Row, append_rows, update_rows

UNLIMITED_MOMENT = 1e30


def soften_braces(document: Document, plan: Plan) -> Document:
    frames = plan.structure.frames
    areas = (frames.modifiers[plan.softened, 0] * plan.settings.stiffness_modifier).tolist()
    names = frames.labels.names[plan.softened]
    return _assign(document, schema.MODIFIERS, {name: {"AMod": area} for name, area in zip(names, areas, strict=True)})


def ignore_column_moments(document: Document, plan: Plan) -> Document:
    names = plan.structure.frames.labels.names[plan.moment_free]
    strengths = {"Mn3": UNLIMITED_MOMENT, "Mn2": UNLIMITED_MOMENT}
    return _assign(document, plan.structure.steel.overwrites_table, dict.fromkeys(names, strengths))


def set_omega0(document: Document, plan: Plan) -> Document:
    steel = plan.structure.steel
    if not steel.is_aisc_360 or steel.omega0 == 1:
        return document
    if len(document[steel.preferences_table]):
        return update_rows(document, steel.preferences_table, {0: {"Omega0": 1}})
    return append_rows(document, steel.preferences_table, [{"Omega0": 1}])


def stop_automatic_combinations(document: Document, plan: Plan) -> Document:
    table = document[schema.AUTO_COMBINATIONS]
    steel = table.keywords("DesignType") == "steel"
    if not steel.any():
        return append_rows(document, table.name, [{"DesignType": "Steel", "AutoGen": False}])
    rows = (steel & table.flags("AutoGen", True)).nonzero()[0].tolist()
    return update_rows(document, table.name, {row: {"AutoGen": False} for row in rows})


def _assign(document: Document, name: str, values: Mapping[str, Row]) -> Document:
    """Set fields of frames. A frame without a row gets one, with SAP2000's defaults in the other fields."""
    table = document[name]
    rows = {frame: row for row, frame in enumerate(table.text("Frame"))}
    default = {
        field: text for field, text in schema.default_row(name).items() if field in table or len(table.fields) < 6
    }
    document = update_rows(document, name, {rows[frame]: own for frame, own in values.items() if frame in rows})
    return append_rows(
        document, name, ({"Frame": frame, **default, **own} for frame, own in values.items() if frame not in rows)
    )
