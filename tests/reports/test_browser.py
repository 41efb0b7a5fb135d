import os
import shutil

import pytest

from gamow.reports import write_report
from gamow.verification import verify

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    write_report(verify(with_mutants=True, with_pictures=True), folder)
    return (folder / "report.html").as_uri()


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    names = [os.environ.get("CHROMIUM", "chromium"), "google-chrome", "chromium-browser"]
    path = next(filter(None, map(shutil.which, names)), None)
    assert path, "install Chromium, or name it in CHROMIUM"
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture
def page(browser, address):
    """The report on a phone. Any console error or request fails the test."""
    page, problems = browser.new_page(viewport={"width": 375, "height": 700}), []
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("request", lambda r: r.url.startswith((address, "data:")) or problems.append(r.url))
    page.goto(address)
    yield page
    page.close()
    assert problems == []


def shown(page):
    return page.eval_on_selector_all(".claim:not([hidden])", "claims => claims.map(c => c.id)")


def test_first_screen_has_the_counts_and_the_first_finding(page):
    assert page.locator(".findings li").first.bounding_box()["y"] < 600
    assert "touches a conclusion" in page.locator(".findings li").first.inner_text()
    assert "confirmed" in page.locator(".counts").inner_text()
    assert "within 9 % of Eq. 1" in page.locator(".answer").inner_text()


def test_filter_by_verdict_and_text(page):
    page.select_option("#verdict", "rounding")
    assert "table1.e-bs.1" in shown(page)
    assert "eq5" not in shown(page)
    page.fill("#text", "TABLE")
    assert shown(page) == ["table1.e-bs.1"]


def test_every_link_has_its_target(page):
    script = (
        "links => links.map(a => a.getAttribute('href')).filter(h => "
        "!document.getElementById(h.slice(1)))"
    )
    assert page.eval_on_selector_all("a", script) == []


def test_link_opens_a_claim_that_the_filter_hid(page):
    page.fill("#text", "nothing has this text")
    page.click('.findings a[href="#dunham.2"]')
    claim = page.locator('[id="dunham.2"]')
    assert 0 <= claim.bounding_box()["y"] < 300
    assert "gamow show dunham.2" in claim.inner_text()


def test_formulas_are_typeset_and_nothing_is_wider_than_a_phone(page):
    page.evaluate("document.querySelectorAll('details').forEach(d => { d.open = true; })")
    assert page.locator("#eq10 math mfrac").first.bounding_box()["height"] > 25
    assert page.locator(".scroll > code").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


def test_brackets_stretch_in_the_embedded_font(page):
    assert page.evaluate("document.fonts.load('1em \"Gamow Math\"').then(f => f.length)") == 1
    bracket = page.locator("#eq23 > .scroll mo", has_text="(").last
    assert bracket.bounding_box()["height"] > 30


def test_only_a_formula_that_is_cut_off_says_that_it_scrolls(page):
    page.evaluate("location.hash = 'eq10'")
    page.wait_for_selector("#eq10 .steps .scroll.wide")
    assert page.locator("#eq6 > .scroll.wide").count() == 0


def test_link_leads_to_a_step_in_another_claim(page):
    page.evaluate("location.hash = 'eq11'")
    page.locator('#eq11 a[href^="#step-"]').first.click()
    page.wait_for_selector("#eq10 li:target", state="visible")


def test_figures_load(page):
    widths = page.eval_on_selector_all("figure img", "images => images.map(i => i.naturalWidth)")
    assert len(widths) == 6
    assert min(widths) > 100


def test_print_opens_the_derivations_and_fits_the_sheet(page):
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.set_viewport_size({"width": 720, "height": 1000})
    page.emulate_media(media="print")
    assert page.locator("#eq11 .steps").first.is_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 720
