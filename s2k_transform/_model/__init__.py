"""Typed views of a model's tables: units, joints, members, sections, loads, cases, combinations and results.

Values are in the file's own units. SAP2000's table and field names stop here, and nothing here knows capacity design.
"""
