"""Follow the walk-through in a browser, and write its pictures and those of docs/answer.md here.

uv run python -m docs.walk.pictures
"""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Locator, Page, expect

from docs.walk import example_files
from tests.web.harness import Server, User, chromium

WINDOW, COLOURS = (1440, 800), 128
SETTLE_MS = 3000  # plots and labels go on moving after their words have come
FINDING, CLUSTER, MY_PROTEINS = "Estrogen response", "MCM2", "ESR1, GATA3, FOXA1, EGFR, MKI67"


def save(name: str, page: Page, part: Locator | None = None) -> None:
    """Save the window, or one part of the page, with few colours to keep the file small."""
    page.mouse.move(0, 0)
    page.wait_for_timeout(SETTLE_MS)
    picture = Image.open(io.BytesIO((part or page).screenshot())).convert("RGB")
    small = picture.quantize(COLOURS, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    small.save(Path(__file__).with_name(f"{name}.png"), optimize=True)


def walk(user: User, folder: Path) -> None:
    page = user.page
    user.drop(folder / "proteinGroups.txt", folder / "samples.csv")
    user.expects(".dialog", "This is a guess")
    remedy = page.get_by_role("button", name="Normalise by medians")
    remedy.wait_for()
    save("preview", page, page.locator(".dialog"))

    remedy.click()
    expect(remedy).to_have_count(0)
    user.press("Find clusters")
    user.sees_result("proteinGroups.txt")
    save("result", page)

    user.menu("Download")
    save("download", page, page.locator("#downloads"))
    user.menu("Download")

    page.locator(".tab-row").scroll_into_view_if_needed()
    page.locator("button.finding-row", has_text=FINDING).first.click()
    user.expects("#by-group", FINDING)
    save("findings", page, page.locator(".answer"))
    save("finding", page, page.locator(".board"))

    page.keyboard.press("Escape")
    user.find(CLUSTER)
    user.expects("#details", CLUSTER)
    page.keyboard.press("Escape")
    user.expects("#details", "Copy genes")
    save("cluster", page, page.locator(".board"))

    page.keyboard.press("Escape")
    user.menu("My proteins")
    page.fill("#label-text", MY_PROTEINS)
    user.press("Label these")
    user.expects("#by-group", "My proteins")
    save("my_proteins", page, page.locator(".answer"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        example_files.write(Path(name))
        with Server(Path(name, "home")) as server, chromium() as browser:
            walk(User(browser, server.url, WINDOW), Path(name))
