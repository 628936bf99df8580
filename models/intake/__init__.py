"""The one way in for files and typed text: decoding, tables, YAML, values and times."""
