"""Film a drag of the slider on the built-in breast proteome, and write docs/drag.gif.

uv run python -m docs.walk.drag
"""

import io
import tempfile
from pathlib import Path

from PIL import Image

from tests.web.harness import Server, User, chromium

WINDOW, WIDTH = (1280, 680), 880
STOPS_EACH_WAY = 5
GLIDE_MS = (40, 60, 160)  # between the frames of one move
REST_MS, COLOURS = 260, 64


def frames(user: User) -> list[tuple[Image.Image, int]]:
    """Drag to coarser clusters, to finer ones, and back. The page's clock waits for each frame."""
    page, filmed = user.page, []
    slider = page.get_by_role("slider")
    start, last = int(slider.input_value()), int(slider.get_attribute("max"))
    high, low = min(start + STOPS_EACH_WAY, last), max(start - STOPS_EACH_WAY, 0)
    page.clock.install(time=0)
    page.clock.pause_at(60)
    for step in (*range(start + 1, high + 1), *range(high - 2, low, -2), *range(low, start + 1, 2)):
        slider.fill(str(step))
        for pause, shown_for in zip(GLIDE_MS, (*GLIDE_MS[1:-1], 80, REST_MS), strict=True):
            page.clock.run_for(pause)
            filmed.append((Image.open(io.BytesIO(page.screenshot())).convert("RGB"), shown_for))
    return filmed


def save(filmed: list[tuple[Image.Image, int]], path: Path) -> None:
    size = WIDTH, WIDTH * WINDOW[1] // WINDOW[0]
    small = [frame.resize(size, Image.Resampling.LANCZOS) for frame, _ in filmed]
    palette = small[-1].quantize(COLOURS, Image.Quantize.FASTOCTREE)
    *others, first = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in small)
    durations = [1200, *(shown_for for _, shown_for in filmed[:-1])]
    first.save(path, save_all=True, append_images=others, duration=durations, loop=0)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, Server(home) as server, chromium() as browser:
        user = User(browser, server.url, WINDOW)
        user.press("Or try a whole breast cancer proteome")
        user.sees_result("")
        user.holds_every_stop()
        user.press("Full screen")
        save(frames(user), Path(__file__).parents[1] / "drag.gif")
