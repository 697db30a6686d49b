import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

# No callback is under way, the open tab has come, and every table and plot in view is drawn.
SETTLED = """() => {
    const all = (what) => [...document.querySelectorAll(what)].filter((e) => e.offsetParent);
    return !document.querySelector('._dash-loading-callback, #panel:empty')
        && all('[data-table]').every((table) => table.querySelector('.ag-row'))
        && all('.ag-row').every((row) => row.textContent.trim())
        && all('.dash-graph').every((plot) => plot.querySelector('.main-svg'))
        && !bngc.scene()?.gliding;
}"""


def serious_problems(user):
    user.page.wait_for_function(SETTLED)
    found = Axe().run(user.page).response["violations"]
    serious = [problem for problem in found if problem["impact"] in ("serious", "critical")]
    problems = [(problem["id"], problem["nodes"][0]["html"][:200]) for problem in serious]
    too_wide = user.page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return [(user.page.url, problem) for problem in problems + ["scrolls sideways"] * too_wide]


def test_axe_finds_nothing_serious_on_a_small_screen(user, matrix):
    user.page.set_viewport_size({"width": 1280, "height": 720})
    problems = serious_problems(user)
    user.upload(matrix)
    user.page.wait_for_selector("#analyse:enabled")
    user.menu("Type or correct")
    user.page.wait_for_selector(".groups input")
    problems += serious_problems(user)
    user.press("Find clusters")
    user.sees_result("mine.csv")
    user.find("PROT1")
    user.expects("#details strong", "PROT1")
    for act, name, outcome in (
        (user.menu, "Settings", ".menu[open] input"),
        (user.menu, "Recent", ".recent li"),
        (user.press, "Samples", "#trait-plot .main-svg"),
        (user.press, "Compare", "#run-comparison"),
    ):
        act(name)
        user.page.wait_for_selector(outcome, state="attached")
        problems += serious_problems(user)
    user.press("Consensus of LUAD and LUSC")
    user.sees_result("Consensus")
    problems += serious_problems(user)
    user.menu("Change the sets")
    user.page.click("#run-comparison")
    user.page.wait_for_selector("#best .hm")
    problems += serious_problems(user)
    assert not problems, str(problems)


def test_from_a_file_to_a_report_by_keyboard(user, matrix):
    def reach(text):
        for _ in range(80):
            user.page.keyboard.press("Tab")
            name = "(e => e.getAttribute('aria-label') ?? e.textContent)(document.activeElement)"
            if user.page.evaluate(name).startswith(text):
                return
        pytest.fail(f"Tab never reaches {text}")

    reach("Choose a file")
    with user.page.expect_file_chooser() as chooser:
        user.page.keyboard.press("Enter")
    chooser.value.set_files(matrix)
    user.page.wait_for_selector("#analyse:enabled")
    reach("Find clusters")
    user.page.keyboard.press("Enter")
    user.sees_result("mine.csv")
    reach("λ")
    user.page.keyboard.press("End")
    user.expects("#readout", "λ = 30")
    reach("Find a protein")
    user.page.keyboard.press("Enter")
    expect(user.page.get_by_role("searchbox")).to_be_focused()
    user.page.keyboard.type("PROT31", delay=50)
    expect(user.page.get_by_role("option")).to_have_count(1)
    user.page.keyboard.press("ArrowDown")
    user.page.keyboard.press("Enter")
    user.expects("#details strong", "PROT31")
    user.expects("#panel", "Card ↑")
    reach("Download")
    user.page.keyboard.press("Enter")
    reach("Report")
    with user.page.expect_download() as download:
        user.page.keyboard.press("Enter")
    assert "λ = 30" in download.value.path().read_text()
