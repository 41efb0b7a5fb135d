from pathlib import Path

import pytest

from gamow.verification.paper.catalogue import CLAIMS
from gamow.verification.paper.manuscript.checking import judge_as_printed
from gamow.verification.paper.manuscript.reading import read_manuscript

SHORT = Path(__file__).with_name("short.tex").read_text(encoding="utf-8")


@pytest.fixture
def revised(tmp_path):
    """Write the short manuscript, with each `old` text replaced by the `new` one after it."""

    def write(*pairs):
        text = SHORT
        for old, new in zip(pairs[::2], pairs[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "paper.tex").write_text(text, encoding="utf-8")
        return tmp_path / "paper.tex"

    return write


@pytest.fixture
def judged(revised):
    """The result for one claim of the revised manuscript, reached in this process."""

    def judge(name, *pairs):
        return judge_as_printed(CLAIMS[name], read_manuscript(revised(*pairs)).statements[name])

    return judge
