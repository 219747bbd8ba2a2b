"""Capacity design of concentrically braced frames on SAP2000 text models."""

__version__ = "0.1.0"
