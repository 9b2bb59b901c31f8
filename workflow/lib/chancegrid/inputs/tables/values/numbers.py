"""Blocks of cells as numbers, with one decimal mark for the whole block."""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.inputs.tables.values.cells import is_missing, to_number
from chancegrid.inputs.tables.values.grid import Grid, Texts

_LARGEST = 1e15
_POINT_SEPARATORS = (",", " ")  # between these, 1.234 has a decimal point unless shown otherwise


def read_numbers(block: Grid, decimal: str | None, *, gaps: bool = False) -> Floats:
    """(R, C) finite numbers. With `gaps`, a cell that is empty or says so is NaN."""
    values = np.array(block.stored, order="C")
    written = np.isnan(values)
    if written.all():
        values = _parse(block, block.text, decimal)
    elif written.any():
        values[written] = _parse(block, block.text[written], decimal)
    unread = np.isnan(values)
    if unread.any():
        texts = block.text[unread].tolist()
        absent = {text: is_missing(text) for text in set(texts)}
        faulty = unread.copy()
        faulty[unread] = [not (gaps and absent[text]) for text in texts]
        if faulty.any():
            first = block.cell(*divmod(int(faulty.argmax()), block.width))
            block.refuse(faulty, _fault(first, block))
    block.refuse((values > _LARGEST) | (values < -_LARGEST), "is infinite or far too large")
    values += 0.0  # no −0
    return values


def _fault(text: str, block: Grid) -> str:
    if not text:
        return "is empty" if block.separator else "is empty, NaN or an error value"
    if to_number(text, ".") is None and to_number(text, ",") is None:
        return "is not a number"
    return "does not have the decimal mark of the other numbers; --decimal names the right one"


def _parse(block: Grid, texts: Texts, decimal: str | None) -> Floats:
    """NaN where a text is not a number."""
    expected = decimal or ("." if block.separator in _POINT_SEPARATORS else None)
    if (plain := _parse_plain(texts, expected)) is not None:
        return plain
    cells = texts.ravel().tolist()
    readings = {text: (to_number(text, "."), to_number(text, ",")) for text in dict.fromkeys(cells)}
    side = ".,".index(_decimal_mark(block, readings, decimal))
    return np.array([readings[text][side] for text in cells], dtype=float).reshape(texts.shape)


def _parse_plain(texts: Texts, expected: str | None) -> Floats | None:
    """All at once, if there are no thousands separators and the decimal mark is beyond doubt."""
    if (np.strings.find(texts, "_") >= 0).any():  # Python would read 1_0 as 10
        return None
    mark = "," if (np.strings.find(texts, ",") >= 0).any() else "."
    if mark == "," and (np.strings.find(texts, ".") >= 0).any():
        return None
    other = "." if mark == "," else ","
    first = texts[:200].ravel()[:5000].tolist()
    if mark != expected and all(to_number(text, other) is not None for text in first if text):
        return None
    pointed = np.strings.replace(texts, ",", ".") if mark == "," else texts
    if (empty := texts == "").any():
        pointed = pointed.copy()
        pointed[empty] = "nan"
    try:
        return pointed.astype(float)
    except ValueError:
        return None


def _decimal_mark(
    block: Grid, readings: dict[str, tuple[float | None, float | None]], decimal: str | None
) -> str:
    """The mark that most of the numbers prove, as 12.5 does and 1.234 does not."""
    points = [text for text, (a, b) in readings.items() if a is not None and b is None]
    commas = [text for text, (a, b) in readings.items() if a is None and b is not None]
    doubtful = [text for text, (a, b) in readings.items() if None not in (a, b) and a != b]
    if decimal and (doubtful or (points and commas)):
        return decimal
    mark, proof = (",", commas) if len(commas) > len(points) else (".", points)
    grouped = [text for text in doubtful if mark not in text]
    if doubtful and not proof and (grouped or block.separator not in _POINT_SEPARATORS):
        text = (grouped or doubtful)[0]
        point, comma = readings[text]
        raise block.cell_error(
            *_find(block, text),
            f"may be {point:g} or {comma:g}, and no other number tells which; "
            "say so with --decimal '.' or --decimal ','",
        )
    if grouped and not any("." in text and "," in text for text in proof):
        block.note(
            f"{block.place(*_find(block, grouped[0]))}: {grouped[0]!r} was read with a thousands "
            f"separator, since {proof[0]!r} shows the decimal mark; --decimal overrules that"
        )
    return mark


def _find(block: Grid, text: str) -> tuple[int, int]:
    return divmod(int((block.text == text).argmax()), block.width)
