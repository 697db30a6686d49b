"""Every real study opens: its preview, its result and a cluster, with nothing unbounded sent."""

import re

import pytest

from tests.web.studies import real_studies

_MOST_BYTES = 3_000_000  # in any one answer


@pytest.mark.first
def test_the_preview_and_the_result_of_every_real_study(user, shared):
    sizes = []

    def measure(response):
        if re.search("_live|_table|_dash-update", response.url):
            sizes.append(int(response.headers.get("content-length", 0)))

    user.page.on("response", measure)
    studies = real_studies(shared)
    assert len(studies) >= 14
    for files in studies:
        user.upload(*files)
        user.expects("#preview-title", files[0].name)
        # A few hundred proteins go through the same screens as all, in a fraction of the time.
        user.expects("#preview-body .lead", "will be analysed")
        user.page.fill("#max-proteins", "520")
        user.press("Find clusters")
        user.sees_result(files[0].name)
        user.page.evaluate("bngc.select({protein: 1})")
        user.expects("#details", "Partners")
        assert user.text("#notice") == "", files
        user.go_to_start()  # a result behind the next preview would slow every step
    assert 10_000 < max(sizes) < _MOST_BYTES
