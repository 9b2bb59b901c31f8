"""The `set` and `param` statements of AMPL's data syntax."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from chancegrid.inputs.cases.pysp.names import INDICES

_QUOTED = r""""[^"\n]*"|'[^'\n]*'"""
_COMMENT = re.compile(rf"{_QUOTED}|#[^\n]*|/\*.*?(?:\*/|(?P<open>\Z))", re.DOTALL)
_END = re.compile(rf"{_QUOTED}|;")
_TOKEN = re.compile(rf"{_QUOTED}|:=|:|\[[^\]\[]*\]|[^\s,:\[]+|\[")
_INDEX = re.compile(rf"{_QUOTED}|[^\s,]+")

Key = tuple[str, ...]
DEFAULT: Key = ("*",)  # the index of a parameter's default value


class Token(NamedTuple):
    text: str
    line: int  # counted from the line on which its statement starts


# A name, an index, and a parameter's one value or a set's members.
Assignment = tuple[str, Key, tuple[Token, ...]]


class DatSyntaxError(Exception):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


def statements(text: str) -> Iterator[tuple[int, tuple[Assignment, ...]]]:
    """The line on which each statement starts, and what it assigns."""
    text = _COMMENT.sub(_blank_comment, text)
    start, line = 0, 1
    for end in _END.finditer(text):
        if end[0] == ";":
            source = text[start : end.start()]
            try:
                yield line, _parse(source)
            except DatSyntaxError as error:
                raise DatSyntaxError(line + error.line, str(error)) from None
            start, line = end.end(), line + source.count("\n")
    if rest := _tokens(text[start:]):
        cause = f"the statement that starts with {rest[0].text[:40]!r} has no closing semicolon"
        raise DatSyntaxError(line + rest[0].line, cause)


def _blank_comment(match: re.Match[str]) -> str:
    if match["open"] is not None:
        raise DatSyntaxError(match.string.count("\n", 0, match.start()) + 1, "/* is never closed")
    return match[0] if match[0][0] in "\"'" else " " + "\n" * match[0].count("\n")


def _tokens(source: str) -> list[Token]:
    lines = enumerate(source.split("\n"))
    return [Token(word, number) for number, line in lines for word in _TOKEN.findall(line)]


@lru_cache(maxsize=4096)  # scenario files repeat all but a few of their statements
def _parse(source: str) -> tuple[Assignment, ...]:
    tokens = _tokens(source)
    words = [token.text for token in tokens]
    if words in ([], ["data"], ["end"]):
        return ()
    if words[0] not in ("set", "param"):
        cause = f"a statement starts with {words[0][:40]!r}, but only set and param are read"
        raise DatSyntaxError(tokens[0].line, cause)
    for token in tokens[1:]:
        if token.text in ("set", "param"):
            raise DatSyntaxError(token.line, f"a semicolon is missing before {token.text!r}")
    split = words.index(":=") if ":=" in words else len(words)
    head, body = tokens[1:split], tokens[split + 1 :]
    if not head or (":=" not in words and "default" not in words):
        raise DatSyntaxError(tokens[0].line, f"{words[0]} needs a name and then :=")
    if words[0] == "set":
        index = _index(head[1]) if len(head) > 1 else ()
        return ((head[0].text, index, tuple(map(_unquoted, body))),)
    if head[0].text == ":":
        return tuple(_columns(head[1:], body))
    return tuple(_parameter(head[0], head[1:], body))


def _unquoted(token: Token) -> Token:
    return Token(_bare(token.text), token.line)


def _bare(word: str) -> str:
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] and word[0] in "\"'" else word


def _index(token: Token) -> Key:
    if token.text[0] != "[" or token.text[-1] != "]":
        raise DatSyntaxError(token.line, f"{token.text!r} stands where := is expected")
    return tuple(map(_bare, _INDEX.findall(token.text[1:-1])))


def _columns(head: list[Token], body: list[Token]) -> Iterator[Assignment]:
    """`param: [SET:] A B := key a b …`"""
    names = [token.text for token in head]
    members = names[0] if names[1:2] == [":"] else None
    names = names[2:] if members else names
    indices = next((INDICES[name] for name in names if name in INDICES), None)
    if indices is None:
        yield from ((name, (), tuple(body)) for name in names)
        return
    if members:
        yield members, (), tuple(map(_unquoted, body[:: indices + len(names)]))
    yield from _rows(names, ("*",) * indices, body)


def _parameter(name: Token, head: list[Token], body: list[Token]) -> Iterator[Assignment]:
    """`param A [default d] := key a …`, with slices such as `[bus, *]`, or as a table."""
    if name.text not in INDICES:
        yield name.text, (), (*head, *body)
        return
    if len(head) > 1 and head[0].text == "default":
        yield name.text, DEFAULT, (_unquoted(head[1]),)
        head = head[2:]
    transposed = bool(head) and head[0].text == "(tr)"
    head = head[transposed:]
    if head and head[0].text == ":" and INDICES[name.text] == 2:
        yield from _table(name.text, head[1:], body, transposed)
        return
    template = _index(head[0]) if head else ("*",) * INDICES[name.text]
    start = 0
    for position, token in enumerate(body):
        if token.text[0] == "[":
            yield from _rows([name.text], template, body[start:position])
            template, start = _index(token), position + 1
    yield from _rows([name.text], template, body[start:])


def _table(
    name: str, columns: list[Token], body: list[Token], transposed: bool
) -> Iterator[Assignment]:
    """`param A : column … := row a …`"""
    labels = [_bare(column.text) for column in columns]
    for column, (row,), value in _rows(labels, ("*",), body, name):
        yield name, (column, row) if transposed else (row, column), value


def _rows(
    names: Sequence[str], template: Key, body: list[Token], parameter: str | None = None
) -> Iterator[Assignment]:
    """Each row fills the template's stars and then gives one value per name, or a dot for none."""
    free = template.count("*")
    width = free + len(names)
    if not parameter and INDICES.get(names[0], len(template)) != len(template) and body:
        raise DatSyntaxError(body[0].line, f"{names[0]} takes {INDICES[names[0]]} indices")
    if len(body) % width:
        raise _uneven(parameter or names[0], body, width)
    for start in range(0, len(body), width):
        given = (_bare(token.text) for token in body[start : start + free])
        key = tuple(next(given) if part == "*" else part for part in template)
        for name, value in zip(names, body[start + free : start + width], strict=True):
            if value.text != ".":
                yield name, key, (_unquoted(value),)


def _uneven(name: str, body: list[Token], width: int) -> DatSyntaxError:
    """Blame the first line that does not hold whole rows."""
    line, count = next(
        entry for entry in Counter(token.line for token in body).items() if entry[1] % width
    )
    return DatSyntaxError(line, f"the rows of {name} need {width} entries, but found {count}")
