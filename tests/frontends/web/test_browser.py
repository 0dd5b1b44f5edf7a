"""The page in a real browser. It is skipped without Chromium and Playwright."""

import shutil
from pathlib import Path

import pytest

import ucp

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")

DOOR = "She opens the door with a key."
PATIENCE = 60_000


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser, client):
    page, faults = browser.new_page(viewport={"width": 1280, "height": 900}), []
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: f"127.0.0.1:{client.port}/" in request.url or faults.append(request.url))
    page.goto(client.server.address)
    expect(page.locator("#details")).to_contain_text("Click a word")
    yield page
    page.close()
    assert faults == []


def parse(page, text):
    expect(page.locator("#text")).to_be_focused()
    page.keyboard.insert_text(text)
    page.keyboard.press("Enter")
    expect(page.locator(".sentence h2")).to_have_text(text)


def arc_of(page, word):
    return page.locator(f'.tree [data-dependent="{word}"]')


def test_dragging_an_arc_gives_a_saved_mend(page):
    Path("text.txt").write_text("He moves the doors with the red keys.\nRobots work.\n")
    parse(page, DOOR)
    page.get_by_role("button", name="Corpus").click()
    page.locator("#corpus-file").set_input_files("text.txt")
    expect(page.locator("#corpus-table tbody tr")).to_have_count(2)
    page.locator("[data-view=parse]").click()
    expect(arc_of(page, 7)).to_have_attribute("data-head", "2")
    arc_of(page, 7).locator("text").click()
    expect(page.locator("#details")).to_contain_text("{ verb-modifier:")

    arc_of(page, 7).locator("text").drag_to(page.locator('.tree [data-word="4"]'))
    expect(page.get_by_label("Fact")).to_have_value("door nmod key")
    expect(page.locator(".elsewhere")).to_contain_text("+ doors nmod keys")
    assert not Path("my-english").exists()
    page.get_by_role("button", name="Save this mend").click()
    expect(arc_of(page, 7)).to_have_attribute("data-head", "4")
    expect(page.locator("#message")).to_contain_text("Wrote my-english/mends/dtc.links")
    assert ucp.load("my-english").parse(DOOR)[0].words[6].head == 4

    with page.expect_download() as download:
        page.locator("#export-text").click()
    assert "\tkey\tkey\tNOUN\t_\tNumber=Sing\t4\tnmod\t" in download.value.path().read_text()


def test_the_keys_alone_mend_undo_and_step(page):
    def press(*keys):
        for key in keys:
            page.keyboard.press(key)

    parse(page, DOOR)
    for _ in range(15):
        if not page.locator(".word:focus").count():
            press("Tab")
    press("End", "ArrowLeft", "m", *["ArrowLeft"] * 3, "Enter")
    expect(page.get_by_role("radio").first).to_be_focused()
    press("Tab", "Tab", "Enter")
    expect(arc_of(page, 7)).to_have_attribute("data-head", "4")
    press("u")
    expect(arc_of(page, 7)).to_have_attribute("data-head", "2")
    press("3")
    expect(page.locator("#position")).to_contain_text("At the start")
    press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft")
    expect(page.locator("#position")).to_contain_text("Step 2,")
    assert not Path("my-english").exists()


def test_an_article_shows_its_forms_as_it_is_typed_and_markup_stays_text(page):
    parse(page, "She moves the gadgets <img src=x>")
    page.get_by_role("button", name="Write", exact=True).click()
    page.locator("#definition").fill("gadget noun(<img src=x>")
    expect(page.locator("#draft-fault")).to_contain_text("<img src=x>")
    page.locator("#definition").fill("gadget noun('thing)")
    expect(page.locator("#draft-forms")).to_contain_text("gadgets")
    expect(page.locator("#draft-parse")).to_contain_text("+ moves obj gadgets")
    assert page.locator("img").count() == 0


def test_a_slow_parse_is_cancelled(page):
    expect(page.locator("#text")).to_be_focused()
    page.locator("#text").fill(f"{DOOR} " * 2 + "\n")
    page.evaluate("() => { const text = document.getElementById('text'); text.value = text.value.repeat(5000) }")
    page.keyboard.press("Enter")
    page.locator("#cancel").click()
    expect(page.locator("#message")).to_contain_text("Cancelled")
    page.locator("#text").fill("")
    parse(page, DOOR)
