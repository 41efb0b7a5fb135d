import ast
import doctest
import importlib
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

FORBIDDEN = {
    "numerics": ["sympy", "gamow.derivations", "gamow.verification", "gamow.reports", "gamow.cli"],
    "derivations": [
        "mpmath",
        "numpy",
        "scipy",
        "flint",
        "gamow.numerics",
        "gamow.verification",
        "gamow.reports",
        "gamow.cli",
    ],
    "verification": ["gamow.reports", "gamow.cli"],
    "reports": ["sympy", "gamow.cli"],
    "cli": [],
}


def modules(layer):
    package = importlib.import_module(f"gamow.{layer}")
    found = pkgutil.walk_packages(package.__path__, f"gamow.{layer}.")
    return [package, *(importlib.import_module(m.name) for m in found if "__main__" not in m.name)]


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_imports_run_one_way(layer):
    for module in modules(layer):
        for node in ast.walk(ast.parse(Path(module.__file__).read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not getattr(node, "level", 0), "imports are absolute"
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for alias in node.names:
                    assert not (prefix + alias.name).startswith(tuple(FORBIDDEN[layer])), module


@pytest.mark.parametrize("layer", FORBIDDEN)
def test_public_names_exist_and_examples_run(layer):
    package, *others = modules(layer)
    assert all(getattr(package, name) is not None for name in package.__all__)
    assert sum(doctest.testmod(module).failed for module in others) == 0


def test_help_loads_no_library():
    code = (
        "import sys, gamow.cli; print([m for m in ('mpmath', 'numpy', 'sympy') if m in "
        "sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"
