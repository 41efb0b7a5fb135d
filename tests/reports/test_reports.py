import csv
import json
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest

from gamow.reports import write_report
from gamow.reports.junit import junit
from gamow.reports.markdown import findings_page, report
from gamow.reports.page import page
from gamow.verification import Run, load_run
from gamow.verification.paper.figure_data import FIGURE_DATA, figure_data
from gamow.verification.running.results import Change, Dataset
from gamow.verification.running.storage import restore, run_document

STORED = Path(__file__).parents[1] / "release/stored" / "results-1.json"
MARKUP = r'\text{"><img/src=x><script>alert(1)</script>&#60;b&#62;} | [a](b)' + "\x01"


def with_markup(value, key=""):
    if isinstance(value, dict):
        return {k: with_markup(v, k) for k, v in value.items()}
    if isinstance(value, list):
        return [with_markup(item) for item in value]
    return MARKUP if isinstance(value, str) and key not in ("verdict", "grade") else value


@pytest.fixture
def marked_up():
    run = replace(load_run(STORED), changes=(Change("a", "b", "c", "d"),))
    return restore(Run, with_markup(json.loads(json.dumps(run_document(run)))), "run")


def test_text_stays_text_in_html(marked_up):
    tags = []

    class Collector(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append(tag)
            assert "src" not in dict(attributes)

    Collector().feed(page(marked_up))
    assert (tags.count("script"), tags.count("img"), "math" in tags) == (1, 0, True)


def test_text_stays_text_in_markdown_and_xml(marked_up):
    outside_code = "".join("".join(line.split("`")[::2]) for line in report(marked_up).splitlines())
    assert "<script>" not in outside_code
    assert "[a](b)" not in outside_code
    assert (
        "<script>" in ElementTree.fromstring(junit(marked_up).encode()).find(".//system-out").text
    )


def test_finding_has_all_its_parts():
    text = findings_page(load_run(STORED))
    assert all(
        part in text
        for part in ("Reading", "Counterexample", "What holds", "Effect", "`gamow show precision.")
    )


def test_figures_are_drawn_again_from_saved_results(gamow, tmp_path):
    datasets = tuple(figure_data(name) for name in FIGURE_DATA if name.endswith("-cubic"))
    stray = Dataset("../outside", ("a",), (("1",),))
    write_report(replace(load_run(STORED), datasets=(*datasets, stray)), tmp_path / "first")
    assert gamow("render first/results.json --out second").status == 0
    first, second = (
        {p.name: p.read_bytes() for p in (tmp_path / d).rglob("*.*")} for d in ("first", "second")
    )
    assert first == second
    assert {"fig1-cubic.svg", "fig2-cubic.pdf", "scaling-cubic.svg", "rates-cubic.csv"} <= set(
        first
    )
    assert "outside.csv" not in first
    coldest = list(csv.DictReader(first["rates-cubic.csv"].decode().splitlines()))[-1]
    assert round(float(coldest["affleck"]) / float(coldest["exact"])) == 269


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"schema": 2}, "newer format"), ({"claims": [{"id": 3}]}, "claims[0].id")],
)
def test_damaged_results_are_refused(refusal, tmp_path, change, cause):
    (tmp_path / "r.json").write_text(json.dumps(json.loads(STORED.read_bytes()) | change))
    assert cause in refusal("render r.json")


def test_map_finds_the_level_that_crosses_the_top(gamow, tmp_path):
    (summary,) = gamow("map --power 3 --barrier 4.6..5 --steps 2 --json").json["powers"]
    assert 4.78 < float(summary["worst"]["barrier"]) < 4.81
    assert float(summary["worst"]["error"]) < -0.5
    assert summary["within_nine_percent"][-1] == ["5.0", "5.0"]
    with (tmp_path / "gamow-maps/map-closed-forms.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["barrier"] == "5.0"]
    assert (rows[0]["eq5"], rows[0]["eq7"], rows[-1]["eq5"]) == ("0", "", "")
    assert max(float(row["eq5"] or 0) for row in rows) > 0.1
    assert (tmp_path / "gamow-maps/map-uniform.svg").exists()
