import re
from collections import Counter
from pathlib import Path

import pytest

from gamow.verification.auditing.references import REFERENCES
from gamow.verification.running.baseline import PACKAGED, load_baseline

ROOT = Path(__file__).parent.parent
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(language, *names):
    for path, text in PAGES.items():
        if not names or path.name in names:
            for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.S)):
                yield pytest.param(block, id=f"{path.name} {number}")


@pytest.mark.parametrize("block", list(blocks("console")))
def test_output_shown_is_the_real_one(gamow, block):
    command, *shown = block.splitlines()
    output = gamow(command.removeprefix("$ gamow ")).out
    pattern = ".*?".join(re.escape(part.strip("\n")) for part in "\n".join(shown).split("..."))
    assert re.search(pattern, output, re.S), output


@pytest.mark.parametrize("block", list(blocks("sh", "wells.md", "README.md")))
def test_commands_run(gamow, block):
    for line in block.splitlines():
        assert line.startswith("python3 -m venv") or gamow(line.removeprefix("gamow ")).status == 0


@pytest.mark.parametrize("block", list(blocks("python")))
def test_python_runs(capsys, block):
    exec(block, {})
    assert len(capsys.readouterr().out.splitlines()) == block.count("print(")


def test_links_lead_somewhere():
    for path, text in PAGES.items():
        for target in re.findall(r'(?:\]\(|src=")([\w./-]+)[#)"]', text):
            assert (path.parent / target).exists(), (path, target)


def test_readme_counts_are_the_baselines():
    counts = Counter(entry.verdict for entry in load_baseline(PACKAGED).values())
    sentence = "Of {} claims, {confirmed} are confirmed, {rounding} miss in the last digit, "
    sentence += "and {refuted} are refuted"
    assert sentence.format(counts.total(), **counts) in PAGES[ROOT / "README.md"]


def test_every_named_reference_is_documented():
    page = PAGES[ROOT / "docs/audit.md"]
    assert [
        name for name in REFERENCES if f"`{name}`" not in page and not re.fullmatch(r"eq\d+", name)
    ] == []
