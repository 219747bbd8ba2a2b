"""The function behind each command: paths and options in, files written, a result object out."""
