"""Find labels that overlap something, as the browser has painted them. A benchmark uses it too."""

from itertools import combinations
from math import hypot

_PAINTED = """async network => {
    const frame = () => new Promise(requestAnimationFrame);
    await frame();
    do await frame(); while (!network.scene().painted || network.scene().gliding);
    const canvas = network.cy.container().getBoundingClientRect();
    const controls = [...document.querySelectorAll('.network :is(button, input, .legend span)')]
        .filter(control => control.checkVisibility()).map(control => {
            const {left, top, right, bottom} = control.getBoundingClientRect();
            return {text: control.textContent, left: left - canvas.left, right: right - canvas.left,
                top: top - canvas.top, bottom: bottom - canvas.top};
        });
    const {box, focus} = network.scene();
    const whole = String(box) === String(focus) && {right: canvas.width, bottom: canvas.height};
    return {labels: network.labels(), discs: network.discs(), controls, whole};
}"""
_SLACK = 0.5  # pixels, for rounding


def painted(page, network="bngc.network()"):
    return page.evaluate(f"({_PAINTED})({network})")


def overlaps(picture):
    """List each label that meets another, a control or a disc, or that the canvas cuts off.

    A name that lies wholly within one disc is that disc's own.
    """
    labels, whole = picture["labels"], picture["whole"]
    found = [(a["text"], b["text"]) for a, b in combinations(labels, 2) if _meet(a, b)]
    for label in labels:
        if whole:
            found += [(label["text"], c["text"]) for c in picture["controls"] if _meet(label, c)]
            over = [-label["left"], -label["top"], *(label[end] - whole[end] for end in whole)]
            found += [(label["text"], "the edge")] * (max(over) > _SLACK)
        found += [
            (label["text"], f"{disc['kind']} {disc['number']}")
            for disc in picture["discs"]
            if _crosses_rim(label, disc)
        ]
    return found


def _meet(one, other):
    across = min(one["right"], other["right"]) - max(one["left"], other["left"])
    return min(across, min(one["bottom"], other["bottom"]) - max(one["top"], other["top"])) > _SLACK


def _crosses_rim(label, disc):
    xs = label["left"] - disc["x"], disc["x"] - label["right"]
    ys = label["top"] - disc["y"], disc["y"] - label["bottom"]
    nearest, farthest = hypot(max(*xs, 0), max(*ys, 0)), hypot(min(xs), min(ys))
    return nearest < disc["r"] - _SLACK and farthest > disc["r"] + _SLACK
