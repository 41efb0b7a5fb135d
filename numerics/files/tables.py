"""Tables of numbers, as people, programs and spreadsheets save them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.files.cells import NUMBER, SPACES, decimal_marks, plain, separator_of, split
from gamow.numerics.files.text_files import read_text

MAX_BYTES = 4_000_000
MAX_ROWS = 20_000
_MAX_LINE = 10_000  # characters

_NO_NUMBER = r"(?i:[-+]?(?:nan|inf(?:inity)?)|n/?a|null|\*{3,}|#(?:N/A|DIV/0!|[A-Z]{3,5}[!?]))"
_COMMENT_LINE = re.compile(rf'\s*+(?!{_NO_NUMBER}\W+\d)"?(?:[#%!@*]|//)+')
_COMMENT_AFTER = re.compile(rf"(?<=[\d\s])(?!{_NO_NUMBER})(?:#|(?<!/0)!|//|(?<=\s)%).*")
_PLAIN_SIGNS = str.maketrans(
    "−–‐－．，０１２３４５６７８９“”", '----.,0123456789""', "\ufeff\u200b"
)
_UNIT = re.compile(r"(.+?)\s*(?:[(\[](?:in )?(.*)[)\]]|(?:/|,|\bin\b)\s*(.+))")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def name_and_unit(heading: str) -> tuple[str, str]:
    """
    >>> name_and_unit("E (kcal/mol)"), name_and_unit("T / K"), name_and_unit("s")
    (('E', 'kcal/mol'), ('T', 'K'), ('s', ''))
    """
    match = _UNIT.fullmatch(heading)
    return (match[1], match[2] or match[3] or "") if match else (heading, "")


@dataclass(frozen=True)
class Table:
    """The rows of a file that hold values. A column with no heading has the name ""."""

    path: Path
    names: list[str]
    rows: list[Row]
    separator: str
    warnings: tuple[str, ...]
    value: re.Pattern[str]

    def label(self, column: int) -> str:
        return f"column {column + 1}" + f" ({self.names[column][:30]})" * bool(self.names[column])

    def unit(self, column: int) -> str:
        return name_and_unit(self.names[column])[1]

    def counts_rows(self, column: int) -> bool:
        cells = [row.cell(column) for row in self.rows]
        return any(cells == [str(k + first) for k in range(len(cells))] for first in (0, 1))

    def own_columns(self) -> list[int]:
        """All columns but the unnamed row numbers that pandas and R put first."""
        is_index = len(self.names) > 1 and not self.names[0] and self.names[1]
        return list(range(bool(is_index and self.counts_rows(0)), len(self.names)))

    def find(self, wanted: str) -> int:
        """The column with this number, counted from 1, or this name, with or without its unit."""
        if wanted.isascii() and wanted.isdigit() and len(wanted) < 9:
            if 1 <= int(wanted) <= len(self.names):
                return int(wanted) - 1
            raise InputError(f"{self.path} has columns 1 to {len(self.names)}, and no {wanted}")
        bare = [name_and_unit(name)[0] for name in self.names]
        for fold in (str, lambda name: "".join(name.split()).casefold()):
            for names in (self.names, bare):
                found = [k for k, name in enumerate(names) if name and fold(name) == fold(wanted)]
                if len(found) > 1:
                    raise InputError(f"{self.path} has two columns {wanted!r}; give a number")
                if found:
                    return found[0]
        known = ", ".join(repr(name[:30]) for name in self.names[:12] if name)
        hint = f"its columns are {known}" if known else "it has no header"
        raise InputError(f"{self.path} has no column {wanted[:30]!r}: {hint}; a number serves too")

    def values(self, column: int) -> list[str]:
        """A column, with its numbers as Python writes them and to the digits that it gives."""
        cells = [row.cell(column) for row in self.rows]
        marks = decimal_marks(cells)
        if not marks and any("," in cell for cell in cells):
            marks = decimal_marks([cell for row in self.rows for cell in row.cells])
            marks = marks or ({","} if self.separator == ";" else marks)
        found = []
        for row, cell in zip(self.rows, cells, strict=True):
            place = f"{self.path}, line {row.line}: {self.label(column)}"
            if not self.value.fullmatch(cell):
                what = f"holds {cell[:30]!r}, which is not a number" if cell else "is empty"
                raise InputError(f"{place} {what}")
            if (number := plain(cell, marks)) is None:
                raise InputError(
                    f"{place} holds {cell!r}, whose mark could be decimal or for thousands; use "
                    "one decimal mark throughout, and no thousands separator"
                )
            found.append(number)
        return found


def _lines(path: Path) -> tuple[dict[int, str], dict[int, str]]:
    """The lines that are not blank, by number: first the content, then the comments."""
    text = read_text(path, MAX_BYTES, any_letters=True).translate(_PLAIN_SIGNS)
    content, comments = {}, {}
    for number, line in enumerate(text.split("\n"), 1):
        if len(line) > _MAX_LINE:
            raise InputError(f"{path}, line {number} is longer than {_MAX_LINE:,} characters")
        if mark := _COMMENT_LINE.match(line):
            comments[number] = line[mark.end() :]
        elif re.search(r"\w", line := _COMMENT_AFTER.sub("", line)):
            # A spreadsheet that took a whole line for one cell saves it in quotes.
            content[number] = re.sub(r'^"([^"]*\d\s+-?\d[^"]*)"$', r"\1", line)
        if len(content) > MAX_ROWS + 100:
            raise InputError(f"{path} has more than the limit of {MAX_ROWS:,} rows")
    return content, comments


def _headings(above: Sequence[str], separator: str, width: int, numbered: bool) -> list[str]:
    """The nearest of the lines `above` the rows that has a name for each column."""
    for line in above:
        by_gaps = re.split(r"\s{2,}|\t", line.strip())
        for names in (split(line, separator), by_gaps, split(line, SPACES), split(line, ",")):
            if numbered and len(names) == width - 1 > 1:
                names = ["", *names]
            if len(names) == width and not any(map(NUMBER.fullmatch, names)):
                if all(name.startswith(("(", "[")) for name in names) and line != above[-1]:
                    rest = _headings(above[above.index(line) + 1 :], separator, width, numbered)
                    return [
                        f"{name} {unit}".strip() for name, unit in zip(rest, names, strict=True)
                    ]
                return names
    return [""] * width


def _data_rows(every: list[Row], least: int, value: re.Pattern[str]) -> list[Row]:
    """A row with a bad cell is data too, so that it is reported and not dropped."""
    held = {row.line: [k for k, c in enumerate(row.cells) if value.fullmatch(c)] for row in every}
    full = [line for line, columns in held.items() if len(columns) >= least]
    tally = Counter(k for line in full for k in held[line])
    usual = {k for k, count in tally.items() if 2 * count > len(full)}

    def is_data(row: Row) -> bool:
        if min(usual) in held[row.line]:
            words = any(re.fullmatch(r"[^\W\d]{4,}\W?", cell) for cell in row.cells[1:])
            return len(held[row.line]) >= least or not words or row.line > full[0]
        # Above or below the rest, a leading word makes it a title or a total.
        spoilt = re.fullmatch(rf"{_NO_NUMBER}|.*\d.*|.?", row.cell(0))
        inside = full[0] < row.line < full[-1]
        return bool(inside or spoilt) and 2 * len(usual & set(held[row.line])) >= len(usual)

    return list(filter(is_data, every)) if usual else []


def _remarks(every: list[Row], rows: list[Row], names: list[str], spaced: bool) -> Iterator[str]:
    first, taken = rows[0].line, {row.line for row in rows}
    lengths = Counter(sum(map(bool, map(NUMBER.fullmatch, row.cells))) for row in rows)
    for row in every:
        like_data = row.line == first - 1 and any(map(NUMBER.fullmatch, row.cells))
        if row.line not in taken and row.cells != names and (row.line > first or like_data):
            text = " ".join(row.cells)[:40]
            yield f"line {row.line} is not a row of numbers, and was left out: {text!r}"
        if spaced and row.line in taken and len(row.cells) < lengths.most_common(1)[0][0]:
            yield f"line {row.line} is short; its last cells were taken to be the missing ones"


def read_table(path: Path, least: int, value: re.Pattern[str] = NUMBER) -> Table:
    """The table in `path`, which must have `least` columns whose cells match `value`."""
    content, comments = _lines(path)
    separator = separator_of(list(content.values()), value, least)
    every = [Row(number, split(line, separator)) for number, line in content.items()]
    rows = _data_rows(every, least, value)
    if not rows:
        what = f"rows of {least} or more numbers" if least > 1 else "numbers"
        raise InputError(f"{path} has no {what}" if content else f"{path} is empty")
    if len(rows) > MAX_ROWS:
        raise InputError(f"{path} has more than the limit of {MAX_ROWS:,} rows")
    numbered = (pair for lines in (content, comments) for pair in reversed(lines.items()))
    above = [line for number, line in numbered if number < rows[0].line][:40]
    widths = Counter(len(row.cells) for row in rows)
    width = widths.most_common(1)[0][0]
    if above and (headed := len(split(above[0], separator))) > width:
        # The last columns are mostly empty, unless spaces only part the words of their names.
        width = min(headed, max(widths)) if separator == SPACES else headed
    names = _headings(above, separator, width, rows[0].cell(0) in ("0", "1"))
    remarks = islice(_remarks(every, rows, names, separator == SPACES), 5)
    warnings = tuple(f"{path}, {remark}" for remark in remarks)
    used = [k for k in range(width) if names[k] or any(row.cell(k) for row in rows)]
    rows = [Row(row.line, [row.cell(k) for k in used]) for row in rows]
    return Table(path, [names[k] for k in used], rows, separator, warnings, value)
