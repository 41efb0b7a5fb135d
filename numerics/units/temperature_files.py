"""`@FILE` in place of a list of temperatures."""

import re
from collections.abc import Iterator
from pathlib import Path

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.files.cells import NUMBER, SPACES, decimal_marks, plain
from gamow.numerics.files.tables import Table, name_and_unit, read_table
from gamow.numerics.units.names import is_celsius, one

# A cell may also be a range, have its own unit, or be T0.
_CELL = re.compile(
    rf"{NUMBER.pattern}(?:(?:\.\.|:)[-+.:\w]+)?(?:\s*(?:[^\W\d]|°)[^\s,;]*)?|[Tt]_?0"
)
_HEADING = re.compile(r"(?i)(?:T|temp\w*?|beta|β)(?:[_ ](?P<unit>\S+))?\.?")


def _path_and_unit(text: str) -> tuple[Path, str]:
    name, _, unit = text.rpartition(" ")
    try:
        if name and not Path(text).exists() and Path(name).exists():
            return Path(name), unit
    except OSError:  # reading the file will name the cause
        pass
    return Path(text), ""


def _is_unit(text: str) -> bool:
    return bool(text) and (is_celsius(text) or one(text, "temperature") is not None)


def _column(table: Table) -> tuple[int, str]:
    """The column headed T, or else the first; and the unit in its heading."""
    for column, heading in enumerate(table.names):
        name, unit = name_and_unit(heading)
        if name != "t" and (match := _HEADING.fullmatch(name)):
            return column, unit or (match["unit"] if _is_unit(match["unit"]) else "")
    column = table.own_columns()[0]
    name, unit = name_and_unit(table.names[column])
    return column, unit or (name if _is_unit(name) else "")


def _cells(table: Table) -> tuple[list[tuple[int, str]], str]:
    if len(table.rows) == 1 and len(table.names) > 1 and not any(table.names):
        line, cells = table.rows[0]  # a list on one line
        cells = [plain(cell, decimal_marks(cells)) or cell for cell in cells if cell]
        number, _, unit = cells[-1].partition(" ")
        if _is_unit(number):
            return [(line, cell) for cell in cells[:-1]], cells[-1]
        return [(line, cell) for cell in cells], unit
    column, unit = _column(table)
    cells = table.values(column)
    if table.separator == SPACES:  # which parts a number from its unit
        units = [row.cell(column + 1) for row in table.rows]
        cells = [f"{c} {u}" if _is_unit(u) else c for c, u in zip(cells, units, strict=True)]
    return [(row.line, cell) for row, cell in zip(table.rows, cells, strict=True)], unit


def _doubts(table: Table) -> Iterator[str]:
    """A comma between whole numbers may be decimal, or may part two columns."""
    commas = all(re.fullmatch(r"\d+,\d+", ",".join(row.cells)) for row in table.rows)
    if commas and len(table.names) == 1:
        yield f"the commas in {table.path} were read as decimal commas"
    elif commas and table.separator == "," and table.names[1] in ("K", "mK", "°C"):
        raise InputError(f"the commas in {table.path} may be decimal ones; write decimal points")
    unnamed = len(table.rows) > 1 and len(table.names) > 1 and not any(table.names)
    if unnamed and not any(_is_unit(row.cell(1)) for row in table.rows):
        yield f"{table.path} has several columns and no header; only the first was read"


def listed_in(text: str) -> tuple[list[tuple[str, str]], str, tuple[str, ...]]:
    """From `FILE` or `FILE UNIT`: each value with its place, how they were read, and warnings."""
    path, asked = _path_and_unit(text.strip())
    table = read_table(path, 1, _CELL)
    cells, unit = _cells(table)
    if asked and unit and asked != unit:
        raise InputError(f"{path} says that its values are in {unit}, not in {asked}")
    unit = asked or unit
    values = [
        (f"{cell} {unit}" if unit and NUMBER.fullmatch(cell) else cell, f"{path}, line {line}")
        for line, cell in cells
    ]
    return (
        values,
        f"{len(values)} values were read from {path}" + f", in {unit}" * bool(unit),
        (*table.warnings, *_doubts(table)),
    )
