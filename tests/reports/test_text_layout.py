import pytest

from gamow.reports.text_layout import coloured, paragraph, table


@pytest.fixture(autouse=True)
def narrow(monkeypatch):
    monkeypatch.setenv("COLUMNS", "50")


def test_wide_table_continues_below_with_its_key():
    first, second = table([["T", *(f"{k}" * 12 for k in range(5))]], list("kabcde")).split("\n\n")
    assert first.splitlines()[2].split() == ["T", "0" * 12, "1" * 12, "2" * 12]
    assert [line.split() for line in second.splitlines()[::2]] == [
        ["k", "d", "e"],
        ["T", "3" * 12, "4" * 12],
    ]


@pytest.mark.parametrize("key", ["id", "a very long key that leaves no room"])
def test_prose_is_wrapped_and_whole(key):
    text = table([[key, "word " * 40]], ["claim", "statement"], prose=True)
    assert max(map(len, text.splitlines())) <= 50
    assert (text.count("word"), text.count(key)) == (40, 1)


def test_paragraph_hangs():
    lines = paragraph("word " * 20, 2, 4).splitlines()
    assert [len(line) - len(line.lstrip()) for line in lines] == [2, 6, 6]


def test_colour_only_on_a_terminal(monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert coloured("a", "red") == "a"
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    assert coloured("a", "red") == "\x1b[31ma\x1b[0m"
    monkeypatch.setenv("NO_COLOR", "1")
    assert coloured("a", "red") == "a"
