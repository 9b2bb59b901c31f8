"""The extensive form: equations (6)–(12) in Pyomo, for all scenarios at once."""
