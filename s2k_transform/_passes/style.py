"""Fitting new rows to the way that the file's version of SAP2000 writes them."""

from collections.abc import Mapping

from s2k_transform._tables import Document, Table, schema
from s2k_transform._tables.edit import Row, Value


def fitted(table: Table, row: Mapping[str, Value], optional: tuple[str, ...]) -> Row:
    """The row without those of the optional fields that the table does not use."""
    return {field: value for field, value in row.items() if field not in optional or field in table}


def other_type(document: Document) -> str:
    """The design type Other, which versions up to 17 write in capitals."""
    types = document[schema.PATTERNS].text("DesignType", "")
    return "OTHER" if len(types) and all(text.isupper() for text in types) else "Other"
