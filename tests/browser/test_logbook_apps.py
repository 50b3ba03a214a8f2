"""From a logbook to advice in a real browser."""

from playwright.sync_api import expect

from sessf_widgets import standardise
from tests.browser.actions import download, expect_headline


def test_a_tick_moves_the_rbc_and_a_click_takes_the_index_to_tier_4(visit):
    page = visit("standardise", "stock=simulated-logbook")
    rbc = standardise("simulated-logbook", factors="zone,vessel,month,daynight").rbc
    page.get_by_role("checkbox", name="Depth").uncheck()
    expect_headline(page, f"for an RBC of {rbc:.1f} t")
    page.get_by_role("button", name="Use in Tier 4").click()
    expect_headline(page, f"Recommended biological catch: {rbc:.1f} t")
    _, saved = download(page, page.get_by_role("button", name="Save stock file"))
    assert b"[uncertainty" in saved and b"Simulated 01" not in saved
    page.get_by_role("button", name="Back to the standardisation").click()
    expect(page.get_by_role("checkbox", name="Depth")).not_to_be_checked()
    _, table = download(page, page.locator(".sessf-block", has_text="Index, with").get_by_text("CSV"))
    assert table.count(b"\n") == 21
