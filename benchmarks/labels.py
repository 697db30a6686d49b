"""Count overlapping labels on the page, in Chromium, for every cohort and shared study.

Each is looked at in two windows: at the default λ and a stop on either side, and with its first
cluster open. A study is asked the question that the page would guess, which must not be cut short.

    uv run python benchmarks/labels.py FOLDER [NAME...]   # FOLDER keeps the fits and screenshots
"""

import sys
import tempfile
import warnings
from pathlib import Path

from common import SHARED

from bngc_dash import analyze, load_analysis
from bngc_dash.figures.view import View
from bngc_dash.reference.cohorts import COHORTS
from bngc_dash.samples.guess import guess_question
from tests.web.harness import SAVING_DATA, Server, User, chromium
from tests.web.overlaps import overlaps, painted
from tests.web.studies import real_studies

WINDOWS = ((1440, 900), (1280, 720))
CUT_SHORT = """[...document.querySelectorAll('#headline, .question-menu > summary')]
    .filter(text => text.scrollWidth > text.clientWidth || text.scrollHeight > text.clientHeight + 2
        || text.getBoundingClientRect().right > innerWidth).map(text => text.textContent)"""


def sources():
    found = {code: {"tcga": code} for code in COHORTS}
    studies = real_studies(SHARED)
    for sheet in sorted((SHARED / "experiments").glob("*.samples.csv")):
        files = sheet.parent.glob(sheet.name.replace("samples.csv", "*"))
        studies.append(
            [next(p for p in files if not {".samples", ".truth"} & {*p.suffixes}), sheet]
        )
    for matrix, *sheet in studies:
        name = matrix.name.partition(".")[0] + "_sites" * (".phospho." in matrix.name)
        found[name] = {"frame": matrix, "samples": sheet[0] if sheet else None}
    return found


def saved(path, source):
    if not path.exists():
        analysis = analyze(**source)
        analysis.with_question(guess_question(analysis.dataset)).save(path)
    return path


def look_at(user, path):
    """Return the overlaps, and in each window the labels shown and the findings left unnamed."""
    view = View(load_analysis(path))
    leads = (
        [lead.name for lead in view.effect.leads if lead.protein is not None] if view.effect else []
    )
    user.go_to_start()
    user.upload(path)
    user.sees_result("")
    found, shown, unnamed = [], [], []
    for width, height in WINDOWS:
        user.page.set_viewport_size({"width": width, "height": height})
        user.page.reload()
        user.sees_result("")
        picture = painted(user.page)
        user.page.screenshot(path=path.with_suffix(f".{width}.png"))
        texts = "|".join(label["text"].replace("\n", " ") for label in picture["labels"])
        shown.append(len(picture["labels"]))
        unnamed.append([name for name in leads if name[:25] not in texts])
        found += overlaps(picture) + user.page.evaluate(CUT_SHORT)
        for move in (-1, 2, -1):
            step = user.page.evaluate("bngc.scene().step") + move
            if step in view.result.stops:
                user.slide(move)
                user.page.wait_for_function("step => bngc.scene().step === step", arg=step)
                found += overlaps(painted(user.page))
        if view.partition.n_major:
            user.page.evaluate("bngc.select({cluster: 1})")
            user.page.wait_for_function("bngc.scene().cluster === 1")
            found += overlaps(painted(user.page))
            user.page.evaluate("bngc.select({})")
            user.page.wait_for_function("!bngc.scene().cluster")
    return found, shown, f"{unnamed} of {len(leads)}"


def main(folder, *names):
    warnings.simplefilter("ignore")
    Path(folder).mkdir(exist_ok=True)
    paths = [
        saved(Path(folder, f"{name}.bngc"), source)
        for name, source in sources().items()
        if name in names or not names
    ]
    with tempfile.TemporaryDirectory() as home, Server(home) as server, chromium() as browser:
        profile = browser.new_context()
        profile.add_init_script(SAVING_DATA)
        user = User(browser, server.url, profile=profile)
        for path in paths:
            if load_analysis(path).lacks_network:
                print(f"{path.stem}: too few samples for a network")
                continue
            found, shown, unnamed = look_at(user, path)
            print(f"{path.stem}: labels {shown}, unnamed {unnamed}, overlaps {found}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
