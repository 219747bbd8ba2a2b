"""Bytes to tables and back, losslessly; row keys; keyed diff and patch. Knows nothing of structures."""

from s2k_transform._tables.document import Document, parse_document, read_document
from s2k_transform._tables.table import Table

__all__ = ["Document", "Table", "parse_document", "read_document"]
