"""The text of a case file."""

from pathlib import Path

from chancegrid.inputs.text import decode, read_bytes


def case_text(path: Path, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text and its warnings.

    `encoding` may be meant for the wind table alone, so a Unicode file overrules it.
    """
    content = read_bytes(path)
    text, warnings = decode(content, path, None)
    return decode(content, path, encoding) if warnings and encoding else (text, warnings)
