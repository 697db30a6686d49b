"""Nothing that the user chose is lost, and a slow link changes nothing but the wait."""

from playwright.sync_api import expect

from tests.made_up import noise
from tests.web.jobs.holding import start_held_fit


def test_the_choices_survive_every_way_out_of_the_preview(user, study):
    def kept():
        user.expects("#preview-body .lead", "59 samples × 20 proteins")
        user.expects("#sheet-report", "Matched 120 of 120")
        expect(user.page.locator("#max-proteins")).to_have_value("20")

    user.drop(*study)
    user.choose("subset", "Arm: treated")
    user.menu("Corrections")
    user.page.click("#exclude")
    expect(user.page.get_by_role("option", name="Sample_1", exact=True)).to_have_count(0)
    user.page.get_by_role("option", name="Sample_2", exact=True).click()
    user.page.keyboard.press("Escape")
    user.page.fill("#max-proteins", "20")
    user.page.keyboard.press("Escape")
    user.press("Continue")
    kept()
    user.menu("Leave out or put in")
    user.choose("leave-out", "PROT3", typed=True)
    user.expects("#singles", "Left out PROT3")
    user.page.reload()
    kept()
    user.page.go_back()
    user.menu("Recent")
    user.press("Continue the draft of study.csv")
    kept()
    user.expects("#singles", "Left out PROT3")

    user.request({"kind": "lesson", "n": 50, "p": 20, "k": 4, "seed": 1})
    user.expects("#screen .lead", "Of the 4 true blocks")
    kept()
    user.page.fill("#max-proteins", "21")
    user.page.keyboard.press("Enter")
    user.expects(".heading .facts", "59 samples × 21 proteins")
    user.menu("Recent")
    user.expects("#recent-list", "exclude: “Sample_2”")


def test_a_sheet_is_a_sheet_wherever_and_whenever_it_is_dropped(user, study):
    matrix, sheet = study
    user.drop(sheet)
    user.expects("#notice", "sheet.csv looks like a sample sheet")
    user.drop(matrix)
    user.expects("#sheet-report", "Matched 120 of 120")
    user.press("Remove the sample sheet")
    user.expects("#sheet-report", "Optional")
    user.press("Close")
    other = sheet.with_name("other.csv")
    facts = noise(n=20, p=3).set_axis(["pH", "load", "yield"], axis=1)
    facts.set_axis([f"Mouse {k}" for k in range(100, 120)]).to_csv(other)
    user.drop(other)
    user.expects("#notice", "It is the matrix")
    user.drop(matrix)
    user.expects("#notice", "added earlier is not used. other.csv")
    user.press("Close")
    (fasta := sheet.with_name("other.fasta")).write_text(">sp|P04637|P53_HUMAN p53\nMEEP\n")
    user.drop(fasta)
    user.expects("#notice", "looks like an annotation")
    user.drop(matrix)
    user.expects("#notice", "added earlier is not used. other.fasta: The annotation file")
    user.expects("#preview-body .lead", "120 samples")
    user.drop(sheet, on="#preview-title")
    user.expects("#sheet-report", "Matched 120 of 120")
    user.drop(matrix, on="#sheet-report")
    user.expects("#sheet-report", "Optional")
    user.press("Find clusters")
    user.sees_result("study.csv")
    user.page.evaluate("bngc.select({cluster: 2})")
    user.drop(sheet, on=".heatmap")
    user.expects(".heading .facts", "120 samples")
    user.press("Samples")
    user.expects("#panel", "Matched 120 of 120")
    user.expects("#details", "Cluster 2")


def test_over_a_slow_link_jobs_run_and_cancel_one_after_another(user, study):
    user.slow_down(500)
    user.drop(*study)
    user.expects("#preview-body .lead", "120 samples")
    user.page.fill("#max-proteins", "3")
    user.page.fill("#max-proteins", "31")
    user.press("Find clusters")
    user.expects(".heading .facts", "31 proteins")
    start_held_fit(user)
    user.expects("#job-bar", "Fitting the network")
    user.press("Cancel")
    user.expects("#job-bar", "Cancelled")
    user.press("Check stability")
    user.page.evaluate("bngc.select({cluster: 2})")
    user.slide(1)
    chosen = user.page.evaluate("bngc.address().lambda")
    user.expects("#details", "Score stability")
    user.expects("#readout", f"λ = {chosen} ")
    user.page.evaluate("bngc.select({cluster: 3})")
    user.expects("#details .badge", "Cluster 3")

    with user.page.expect_response(lambda reply: '"READ"' in (reply.request.post_data or "")):
        user.choose("cohort", "(READ)")
        user.press("Compare")
    user.expects("h1", "Compare data sets")
    assert user.page.evaluate("bngc.address()") == {"page": "compare"}
