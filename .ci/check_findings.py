"""Fail if the findings page is not the one that the given results produce."""

import difflib
import sys
from pathlib import Path

from gamow.reports.markdown import findings_page
from gamow.verification import load_run

results, page = map(Path, sys.argv[1:])
stored, current = page.read_text(encoding="utf-8"), findings_page(load_run(results))
if stored != current:
    sys.stdout.writelines(difflib.unified_diff(stored.splitlines(True), current.splitlines(True)))
    sys.exit(f"{page} is stale; rewrite it with `gamow verify --findings {page}`")
