"""The Lark grammar of SAP2000 text files."""
