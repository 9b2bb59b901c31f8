"""A table as CSV, Markdown or LaTeX. In each, a name stays the text that it is."""

import csv
import io
import re
import textwrap
from collections.abc import Iterable

from chancegrid.report.tables.model import Heading, Table, TableLine
from chancegrid.report.tables.styles import Value

_HEADING_WIDTH = 8  # characters
_LATEX = str.maketrans(
    {
        **{character: f"\\{character}" for character in "#$%&_{}"},
        **{character: f"{{{character}}}" for character in "[]*"},  # not an argument of \\
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        '"': r"\texttt{\char34}",
        "−": "$-$",
        "ε": r"$\varepsilon$",
        "β": r"$\beta$",
        "γ": r"$\gamma$",
        "Δ": r"$\Delta$",
    }
)


def to_csv(table: Table) -> str:
    """Every column at full precision. The byte-order mark makes Excel read it as UTF-8."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(
        _csv_cell(heading.key + end)
        for heading in table.headings
        for end in (("_low", "_high") if heading.style.interval else ("",))
    )
    for line in table.lines:
        cells: list[Value] = []
        for heading, value in zip(table.headings, line.values, strict=True):
            if isinstance(value, tuple):
                cells += value
            else:
                cells += [value] * (2 if heading.style.interval else 1)
        writer.writerow(map(_csv_cell, cells))
    return "\N{BYTE ORDER MARK}" + buffer.getvalue()


def to_markdown(table: Table) -> str:
    def row(cells: Iterable[str]) -> str:
        return f"| {' | '.join(cells)} |"

    def cell(line: TableLine, index: int) -> str:
        text = _markdown(table.text(line, index))
        return f"**{text}**" if index in line.strong else text

    shown = table.shown
    headings = [table.headings[index] for index in shown]
    grid = [
        row(_markdown(": ".join(filter(None, (h.group, h.title)))) for h in headings),
        row(":--" if heading.style.text else "--:" for heading in headings),
        *(row(cell(line, index) for index in shown) for line in table.lines),
    ]
    parts = [f"### {_markdown(table.title)}", "\n".join(grid), *map(_markdown, table.notes)]
    return "\n\n".join(parts) + "\n"


def to_latex(table: Table) -> str:
    """A float for \\input, which shrinks to the line if it is wider."""

    def cell(line: TableLine, index: int) -> str:
        text = _latex(table.text(line, index))
        return rf"\textbf{{{text}}}" if index in line.strong else text

    shown = table.shown
    headings = [table.headings[index] for index in shown]
    body = []
    for line in table.lines:
        body += [r"\midrule"] * line.opens_block
        body.append(" & ".join(cell(line, index) for index in shown) + r" \\")
    return "\n".join(
        [
            r"% Needs \usepackage{booktabs,graphicx}",
            r"\begin{table}",
            r"\centering",
            rf"\caption{{{_latex(table.title)}}}\smallskip",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{''.join('l' if h.style.text else 'r' for h in headings)}}}",
            r"\toprule",
            *_latex_groups(table),
            " & ".join(map(_latex_heading, headings)) + r" \\",
            r"\midrule",
            *body,
            r"\bottomrule",
            r"\end{tabular}}",
            rf"\par\smallskip{{\footnotesize\raggedright {_latex(' '.join(table.notes))}\par}}",
            r"\end{table}",
            "",
        ]
    )


def _latex_heading(heading: Heading) -> str:
    """On several lines, so that a column is about as narrow as its numbers."""
    words = textwrap.wrap(heading.title, _HEADING_WIDTH, break_long_words=False)
    side = "l" if heading.style.text else "r"
    lines = r"\\".join(map(_latex, words))
    return rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{lines}\end{{tabular}}"


def _latex_groups(table: Table) -> list[str]:
    cells, rules, first = [], [], 1
    for name, width in table.groups:
        cells.append(rf"\multicolumn{{{width}}}{{c}}{{{_latex(name)}}}")
        if name:
            rules.append(rf"\cmidrule(lr){{{first}-{first + width - 1}}}")
        first += width
    return [" & ".join(cells) + r" \\", "".join(rules)] if cells else []


def _csv_cell(value: Value) -> str:
    """A spreadsheet takes text after an apostrophe as text, and never as a formula."""
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if value is None else f"{value:z.15g}"


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|$&~#]", r"\\\g<0>", " ".join(text.split()))


def _latex(text: str) -> str:
    return re.sub(r"([-',])(?=\1)", r"\1{}", " ".join(text.split()).translate(_LATEX))
