import os
import re
import shutil
from pathlib import Path

import pytest

import s2k_transform
from tests.helpers import CHEVRON, THESIS, edited, text_of, transformed
from tests.models import FIXTURES

HOSTILE = "</script><img/src=x/onerror=document.title=1>"
FLAGS = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update "
    "--disable-sync"
)


def test_the_page_needs_nothing_else_and_escapes_names():
    transformed(edited(CHEVRON, "DX0_1a", f'"{HOSTILE}"').replace("EQX", "E'<b>"), html="page.html")
    page = text_of("page.html")
    assert not re.search(r"""(src|href)=["'](?!#|data:)|https?:|@import""", page)
    assert ("<img" in page, "<b>" in page, "&lt;img" in page) == (False, False, True)
    for label in ("T 730", "C 244", "Cpb 73", "-798", "V 318   M 2,388", "P 368 / -368"):
        assert f">{label}</text>" in page


def test_pass_through_forces_are_drawn():
    s2k_transform.ptf(THESIS / "frame-1.s2k", html="page.html")
    assert re.findall(r'<text class="tag"[^>]*>([\d.]+)<', text_of("page.html")) == [
        "6.1",
        "2.4",
        "19.6",
        "5.9",
        "31.5",
        "16.4",
        "17.8",
        "30.3",
    ]


@pytest.fixture
def browser():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not os.environ.get("S2K_REQUIRE_BROWSER"):
        pytest.importorskip("playwright")
        if chromium is None:
            pytest.skip("Chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=chromium, args=FLAGS.split()) as own,
    ):
        yield own


def test_in_a_browser(browser):
    transformed(edited(FIXTURES / "example.s2k", "DXB1-1a", f'"{HOSTILE}"'), html="page.html")
    page, events = browser.new_page(), []
    page.on("pageerror", events.append)
    page.on("request", lambda request: events.append(request.url))
    page.goto(Path("page.html").absolute().as_uri())
    line = page.locator("#line-1")

    def shown():
        return [figure.get_attribute("data-case") for figure in line.locator("figure:visible").all()]

    def dashes(kind):
        return line.locator(f"figure path[class={kind}]").first.evaluate(
            "path => getComputedStyle(path).strokeDasharray"
        )

    assert shown() == ["EQX_P1"]
    assert dashes("tension") != dashes("compression")
    page.locator("#line-2").get_by_role("button", name="EQX_N2").click()
    assert shown() == ["EQX_N2"]
    assert line.locator("figure:visible path[class=buckled]").count() == 8
    line.get_by_role("button", name="All").click()
    assert len(shown()) == 4

    braces = page.locator("#table-2")
    assert braces.locator("tbody tr:visible").count() == 48
    braces.get_by_role("searchbox").fill("hss6.000 grid a (x")
    assert braces.locator("tbody tr:visible").count() == 4
    braces.get_by_role("searchbox").fill("onerror")
    assert braces.locator("tbody tr:visible td").first.inner_text() == HOSTILE

    page.emulate_media(media="print")
    assert not page.locator("nav").is_visible()
    assert page.title().startswith("SCBF")
    assert [event for event in events if not str(event).startswith(("file:", "data:"))] == []
