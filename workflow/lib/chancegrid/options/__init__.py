"""Each option, declared once. Flags, arguments, config keys and results derive from it."""
