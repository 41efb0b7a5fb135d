import json
import os
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from gamow.numerics import InputError
from gamow.numerics.files import text_files
from gamow.verification.claim import claim
from gamow.verification.judges import Number
from gamow.verification.paper.catalogue import CLAIMS
from gamow.verification.running.baseline import load_baseline

QUICK = "verify hydrogen.kj-20 text.poisson-size.cubic --baseline mine.json"
STORED = Path(__file__).parents[1] / "release/stored"


@pytest.fixture
def baseline(gamow, tmp_path):
    assert gamow(QUICK, "--update-baseline").status == 0
    return tmp_path / "mine.json"


def edit(path, change):
    document = json.loads(path.read_text())
    change(document["claims"])
    path.write_text(json.dumps(document))


def test_writes_every_format(gamow, tmp_path):
    outcome = gamow("verify eq14 --json")
    (result,) = outcome.json["claims"]
    assert (outcome.status, result["id"], result["verdict"], result["location"]) == (
        0,
        "eq14",
        "confirmed",
        "Eq. 14",
    )
    assert "sympy" in outcome.json["versions"]
    folder = tmp_path / "gamow-report"
    assert json.loads((folder / "results.json").read_text()) == outcome.json
    assert ElementTree.parse(folder / "junit.xml").find(".//testcase").get("name") == "eq14"
    assert all("eq14" in (folder / name).read_text() for name in ("report.md", "report.html"))


def test_results_do_not_depend_on_jobs(gamow):
    one, three = (
        gamow("verify eq14 hydrogen text.rotated-tail --json --jobs", jobs).out for jobs in (1, 3)
    )
    assert one == three


def test_known_finding_fails_only_when_strict(gamow, tmp_path):
    line = "verify hydrogen.kj-20 precision.determinant-underflows"
    lenient = gamow(line)
    assert lenient.status == 0
    assert lenient.out.index("refuted") < lenient.out.index("confirmed")
    assert gamow(line, "--strict").status == 1
    assert (
        ElementTree.parse(tmp_path / "gamow-report/junit.xml").find("testsuite").get("failures")
        == "1"
    )


@pytest.mark.parametrize(
    ("change", "shown"),
    [
        (lambda c: c["hydrogen.kj-20"].update(computed="5.9463260000"), ["5.9463260000", "value"]),
        (lambda c: c["hydrogen.kj-20"].update(verdict="refuted"), ["refuted", "confirmed"]),
        (lambda c: c.update({"hydrogen.kj-20.old": c["hydrogen.kj-20"]}), ["disappeared"]),
    ],
)
def test_any_change_from_the_baseline_fails_until_it_is_updated(gamow, baseline, change, shown):
    assert gamow(QUICK).status == 0
    edit(baseline, change)
    before = baseline.read_text()
    outcome = gamow(QUICK)
    assert (outcome.status, baseline.read_text()) == (1, before)
    assert all(text in outcome.out for text in shown)
    assert (gamow(QUICK, "--update-baseline").status, gamow(QUICK).status) == (0, 0)


def test_updating_some_claims_keeps_the_others(gamow, baseline):
    gamow("verify hydrogen.kj-269 --baseline mine.json --update-baseline")
    assert len(load_baseline(baseline)) == 3


@pytest.mark.skipif(sys.platform != "linux", reason="workers must inherit the patch")
@pytest.mark.parametrize(
    "fault",
    [lambda: 1 / 0, lambda: os._exit(1), lambda: time.sleep(99)],
    ids=["crash", "death", "hang"],
)
def test_broken_claim_is_inconclusive_and_stays_out_of_the_baseline(
    gamow, baseline, monkeypatch, fault
):
    monkeypatch.setitem(
        CLAIMS, "hydrogen.kj-20", claim("hydrogen.kj-20", "", "", Number("6", lambda r: fault()))
    )
    before = baseline.read_text()
    outcome = gamow(QUICK, "--json", "--update-baseline", "--timeout", 2)
    assert [c["verdict"] for c in outcome.json["claims"]] == ["confirmed", "inconclusive"]
    assert (outcome.status, baseline.read_text()) == (1, before)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"format": 1, "claims": {', "not valid JSON"),
        ("[]", "not a gamow baseline"),
        ('{"format": 2}', "newer format"),
        ('{"format": 1, "claims": {}}', "no claims"),
        ('{"format": 1, "claims": {"a": {"verdict": "fine", "computed": "1"}}}', "'fine'"),
        ('{"format": 1, "claims": {"a": {"verdict": "refuted", "computed": "x"}}}', "not a number"),
    ],
)
def test_damaged_baseline_is_refused_and_kept(refusal, tmp_path, content, cause):
    (tmp_path / "mine.json").write_text(content)
    assert cause in refusal(QUICK, "--update-baseline")
    assert (tmp_path / "mine.json").read_text() == content


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_baseline_saved_by_another_editor(gamow, baseline, encoding):
    baseline.write_bytes(baseline.read_text().replace("\n", "\r\n").encode(encoding))
    assert gamow(QUICK).status == 0


def test_files_of_format_1_still_open(gamow):
    assert (
        gamow(
            "verify eq14 precision.determinant-underflows --baseline", STORED / "baseline-1.json"
        ).status
        == 0
    )
    stored = json.loads((STORED / "results-1.json").read_text(encoding="utf-8"))
    assert (
        gamow("render --json --out again", STORED / "results-1.json").json["claims"]
        == stored["claims"]
    )


def test_out_that_is_a_file_is_refused(refusal, tmp_path):
    (tmp_path / "taken").write_text("mine")
    assert "not a folder" in refusal("verify eq5 --out taken/sub")


def test_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    target = tmp_path / "kept"
    target.write_text("old")
    monkeypatch.setattr(Path, "replace", fail)
    with pytest.raises(InputError, match="No space left"):
        text_files.write_atomically(target, "new")
    assert (target.read_text(), list(tmp_path.iterdir())) == ("old", [target])


def test_list_show_and_mutants(gamow):
    assert len(gamow("list --json").json["claims"]) == len(CLAIMS)
    assert "Geometric series" in gamow("show EQ14").out
    tally = gamow("mutants eq14 hydrogen --json").json
    assert (tally["total"] > 10, tally["survivors"]) == (True, [])
