"""Change each number and formula that is located in a manuscript, and count what is caught.

    python benchmarks/manuscript_changes.py paper.tex

A change is made in a copy, one at a time. It is caught if a claim then fails at its very line.
The manuscript must be a single file, in which no macro holds a number or a formula.
"""

import argparse
import difflib
import random
import re
import sys
import tempfile
from collections import Counter, defaultdict
from decimal import Decimal
from pathlib import Path

from gamow.verification.documents.latex import read_latex
from gamow.verification.documents.prose import NUMBER, said_only, value_of
from gamow.verification.paper.catalogue import CLAIMS
from gamow.verification.paper.manuscript.checking import judge_as_printed
from gamow.verification.paper.manuscript.reading import read_manuscript

SLIPS = {
    r"\\omega_a": r"\omega_b",
    r"\\omega_b": r"\omega_a",
    r"\\sinh": r"\sin",
    r"\\sin\b": r"\sinh",
    r"\\beta_0": r"\beta ",
    r"\\beta(?!_)": r"\beta_0 ",
    r"\\hbar": " h ",
    r"\\pi": r"\pi^2",
    r"\\theta": r"{2\theta}",
    "P_b": "P",
    r"P(?=\()": "P_b",
    r"\+": "-",
    "-": "+",
    r"(?<![_\d])2(?!\d)": "3",
    r"(?<![_\d])24": "12",
    "dS": "2dS",
    "k_i": "k_r",
    r"(?<=\$)p(?=\$)": "2p",
    r"\\ln R": "R",
}


class Trial:
    def __init__(self, manuscript, folder):
        self.text = manuscript.read_text(encoding="utf-8")
        self.copy = Path(folder) / "copy.tex"
        self.said = self._write(0, 0, "")
        self.reading = read_manuscript(self.copy)

    def _write(self, start, end, new):
        self.copy.write_text(self.text[:start] + new + self.text[end:], encoding="utf-8")
        return said_only(read_latex(self.copy)).text

    def offsets(self):
        """For each place in the file, its offset in the text that is read, where it has one."""
        lines, start, found = said_only(read_latex(self.copy)), 0, {}
        by_line = defaultdict(list)
        for offset, place in enumerate(lines.places):
            by_line[place.line].append(offset)
        for number, line in enumerate(self.text.splitlines(keepends=True), start=1):
            read = "".join(lines.text[offset] for offset in by_line[number])
            for a, b, size in difflib.SequenceMatcher(
                None, line, read, False
            ).get_matching_blocks():
                found |= {start + a + i: by_line[number][b + i] for i in range(size)}
            start += len(line)
        return found

    def outcome(self, start, end, new):
        self._write(start, end, new)
        line, mentions = self.text.count("\n", 0, start) + 1, []
        for name, statements in read_manuscript(self.copy).statements.items():
            if list(map(_content, statements)) != list(
                map(_content, self.reading.statements[name])
            ):
                result = judge_as_printed(CLAIMS[name], statements)
                mentions += [m for m in result.mentions if m.revised] or [result]
        wrong = [m for m in mentions if m.verdict != "confirmed"]
        if here := {str(m.verdict) for m in wrong if m.line == line}:
            return "caught: " + ("undecided" if here == {"inconclusive"} else "wrong")
        if wrong:
            return "at another line" if any(m.line for m in wrong) else "reported as missing"
        return "still true" if mentions else "unnoticed"


def _content(statement):
    return type(statement), getattr(statement, "text", ""), getattr(statement, "reason", "")


def other_numbers(number):
    """Three units up. A bound may still hold then, so the other way, and then far up."""
    value = value_of(number)
    step = 3 * Decimal(1).scaleb(value.as_tuple().exponent)
    return [f"{other:f}" for other in (value + step, value - step, 3 * value)]


def changes(trial, per_formula):
    offsets = trial.offsets()
    for match in re.finditer(NUMBER, trial.text):
        signed = (offsets.get(match.start() - sign) for sign in (0, 1))
        if not trial.reading.numbers.isdisjoint(signed):
            yield "numbers", match.span(), other_numbers(match[0])
            if power := re.compile(r"\\times10\^\{-(\d+)").match(trial.text, match.end()):
                yield "powers of ten", power.span(1), [str(int(power[1]) + 1)]
    for span in trial.reading.formulas:
        slips = [
            (match.span(), [new])
            for old, new in SLIPS.items()
            for match in re.finditer(old, trial.text)
            if offsets.get(match.start(), -1) in span
        ]
        if not slips:
            print(f"no slip fits {trial.said[span.start : span.stop]}", file=sys.stderr)
        chosen = random.Random(span.start).sample(slips, min(per_formula, len(slips)))
        yield from (("formulas", *slip) for slip in chosen)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("manuscript", type=Path)
    parser.add_argument("--per-formula", type=int, default=3, metavar="N", help="slips in each")
    parser.add_argument("--only", choices=["numbers", "powers of ten", "formulas"])
    arguments = parser.parse_args()
    tally = defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(arguments.manuscript, folder)
        print(f"{len(trial.reading.numbers)} numbers, {len(trial.reading.formulas)} formulas")
        for kind, (start, end), others in list(changes(trial, arguments.per_formula)):
            if arguments.only not in (None, kind):
                continue
            for new in others:
                if (outcome := trial.outcome(start, end, new)) != "still true":
                    break
            tally[kind][outcome] += 1
            if not outcome.startswith("caught"):
                line, around = trial.text.count("\n", 0, start) + 1, trial.text[start - 30 : start]
                print(
                    f"line {line}: {outcome}: {around!r} {trial.text[start:end]} → {new}",
                    flush=True,
                )
    for kind, outcomes in tally.items():
        print(f"{kind}: {outcomes.total()} changes;", *(f"{n} {o};" for o, n in outcomes.items()))
    return any(not outcome.startswith("caught") for one in tally.values() for outcome in one)


if __name__ == "__main__":
    sys.exit(main())
