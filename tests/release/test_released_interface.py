"""What a release offered keeps working. `released.json` records each release's interface.

To record a new release, install it and run this file as a script. Entries are only ever added.
"""

import argparse
import contextlib
import csv
import dataclasses
import enum
import importlib
import inspect
import io
import json
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

RECORD = Path(__file__).with_name("released.json")
PACKAGES = "cli derivations numerics reports verification verification.judges"
DOCUMENTED = {
    "gamow.verification.claim": ["claim", "IfWrong"],
    "gamow.verification.judging": ["judge"],
}
JSON_COMMANDS = [
    "verify eq14 precision.determinant-underflows",
    "list eq14",
    "show eq14",
    "mutants hydrogen.kj-20",
    "resonances --power 3 --barrier 1 --certify",
    "resonances --power 3 --omega-a 10GHz --barrier 1K",
    "rates --power 3 --omega-a 10GHz --barrier 1K --temperature 20mK",
    "audit omega_a/pi*exp(-beta*U_b) --against eq6",
    "map --power 3 --barrier 2.5..2.6 --steps 2",
]
CSV_COMMAND = "rates --power 3 --barrier 2 --beta 1 --csv"


def parameters(function):
    def default(value):
        plain = isinstance(value, int | float | str | tuple | None)
        return "required" if value is inspect.Parameter.empty else repr(value) if plain else "other"

    return [
        f"{p.name} {p.kind.name} {default(p.default)}"
        for p in inspect.signature(function).parameters.values()
    ]


def described(value):
    if isinstance(value, enum.EnumType):
        return {"members": [f"{member.name}={member.value}" for member in value]}
    if inspect.isfunction(value):
        return {"parameters": parameters(value)}
    if not dataclasses.is_dataclass(value):
        return {"members": [base.__name__ for base in getattr(value, "__mro__", ())]}
    names = {*dir(value), *(field.name for field in dataclasses.fields(value))}
    members = sorted(name for name in names if not name.startswith("_"))
    return {"parameters": parameters(value), "members": members}


def printed(line):
    from gamow.cli import main

    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.suppress(SystemExit):
        main(shlex.split(line))
    return output.getvalue()


def keys(document, prefix=""):
    if isinstance(document, list):
        return {key for item in document for key in keys(item, prefix)}
    if not isinstance(document, dict):
        return set()
    nested = (keys(value, f"{prefix}{key}.") for key, value in document.items())
    return {prefix + key for key in document}.union(*nested)


def flags():
    from gamow.cli.entry import _parser

    (commands,) = (a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: sorted(flag for action in command._actions for flag in action.option_strings)
        for name, command in commands.choices.items()
    }


def record():
    from gamow.verification.auditing.references import REFERENCES

    modules = {f"gamow.{name}": None for name in PACKAGES.split()} | DOCUMENTED
    return {
        "names": {
            f"{module}:{name}": described(getattr(importlib.import_module(module), name))
            for module, names in modules.items()
            for name in names or importlib.import_module(module).__all__
        },
        "flags": flags(),
        "json": {
            line: sorted(keys(json.loads(printed(f"{line} --json")))) for line in JSON_COMMANDS
        },
        "csv": next(csv.reader(io.StringIO(printed(CSV_COMMAND)))),
        "claims": [claim["id"] for claim in json.loads(printed("list --json"))["claims"]],
        "references": list(REFERENCES),
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        RECORD.write_text(json.dumps(record(), indent=1, ensure_ascii=False) + os.linesep, "utf-8")

RELEASED = json.loads(RECORD.read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", RELEASED["names"])
def test_name_keeps_its_signature_and_fields(path):
    module, name = path.split(":")
    package = importlib.import_module(module)
    assert module in DOCUMENTED or name in package.__all__
    old, new = RELEASED["names"][path], described(getattr(package, name))
    assert set(old.get("members", ())) <= set(new.get("members", ()))
    before, now = old.get("parameters", []), new.get("parameters", [])
    by_place = [parameter for parameter in before if "POSITIONAL" in parameter]
    assert [p.split()[:2] for p in now[: len(by_place)]] == [p.split()[:2] for p in by_place]
    # A required argument may gain a default; a default may not change, and nothing new is required.
    assert all(p in now or p.endswith(" required") for p in before)
    assert {p.split()[0] for p in before} <= {p.split()[0] for p in now}
    assert all(p in before or not p.endswith(" required") or "VAR_" in p for p in now)


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_command_keeps_its_flags(command):
    assert set(RELEASED["flags"][command]) <= set(flags()[command])


@pytest.mark.parametrize("line", RELEASED["json"])
def test_json_keeps_its_keys(gamow, line):
    assert set(RELEASED["json"][line]) <= keys(gamow(line, "--json").json)


def test_csv_keeps_its_columns_in_their_places(gamow):
    header = next(csv.reader(io.StringIO(gamow(CSV_COMMAND).out)))
    assert header[: len(RELEASED["csv"])] == RELEASED["csv"]


def test_claim_ids_stay(gamow):
    assert set(RELEASED["claims"]) <= {c["id"] for c in gamow("list --json").json["claims"]}


def test_references_stay():
    from gamow.verification.auditing.references import named_reference

    assert [named_reference(name).name for name in RELEASED["references"]] == RELEASED["references"]


def test_cli_runs_as_a_module():
    command = [sys.executable, "-m", "gamow.cli", "--version"]
    assert subprocess.check_output(command, text=True).startswith("gamow ")
