"""The workshop, as a participant who does not code meets it."""

from playwright.sync_api import expect

from tests.browser.actions import expect_headline


def test_a_lesson_checks_an_answer_beside_its_live_panel(page, server):
    page.goto(f"{server.url}voila/render/workshop/02-tier-4.ipynb")
    expect_headline(page, "48.7 t")
    answer = page.get_by_label("Answer").first
    for typed, verdict in (("60", "Not yet. First find the limit"), ("48.7 t", "✓ Right.")):
        answer.fill(typed)
        answer.press("Enter")
        expect(page.get_by_text(verdict)).to_be_visible()


def test_a_game_hides_the_truth_until_its_last_turn_and_survives_a_reload(page, server):
    page.goto(f"{server.url}voila/render/manage.ipynb?years=2")
    page.get_by_role("button", name="Fish for a year").click()
    page.wait_for_url("**tacs=*")
    page.reload()
    expect_headline(page, "set the TAC for 2023")
    expect(truth := page.locator(".sessf-block", has_text="The true stock")).to_have_count(0)
    page.get_by_role("button", name="Fish for a year").click()
    expect_headline(page, "and Tier 4 scored")
    expect(truth.first).to_be_visible()
