"""A stock's rebuilding, in words."""

from sessf_widgets.methods.common.rebuilding import LONGEST, Rebuilding
from sessf_widgets.views.common.tables import Notes
from sessf_widgets.words import counted, percent, rounded


def sentence(found: Rebuilding | None) -> str:
    if not found:
        return ""
    years = found.years_without_catch
    goal = f"a {percent(found.probability)} chance of being at {percent(found.depletion)} of unfished"
    if years == 0:
        return f"It already has at least {goal}."
    time = f"over {LONGEST} years" if years is None else counted(years, "year")
    supposing = ", and if it is below its limit" * (found.share_of_draws < 1)
    return f"With no catch{supposing}, it would take {time} to have {goal}."


def notes(found: Rebuilding | None) -> list[Notes]:
    if not found:
        return []
    items = [
        ("Least time", sentence(found)),
        ("Generation time", f"{found.generation_time:.1f} years, {found.generation_basis}."),
    ]
    if found.year:
        most = "Even with no catch, it would not be rebuilt by then with that chance."
        if found.catch is not None:
            most = f"The most that can be removed each year, with that chance, is {rounded(found.catch)} t."
        items.append((f"By {found.year}", most))
    if found.share_of_draws < 1:
        share = f"Only {found.share_of_draws:.0%} of the draws are below the limit, as the best fit is."
        items.append(("Which draws", f"{share} These figures are from those alone."))
    items.append(
        (
            "Take care",
            "The year, the chance and the goal are settings. Their defaults are no agency's policy.",
        )
    )
    return [Notes("Rebuilding", tuple(items), wide=True)]
