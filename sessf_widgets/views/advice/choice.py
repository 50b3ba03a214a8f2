"""A stock's advice: its leading method's view, with why that method leads and who disagrees."""

from dataclasses import replace

from sessf_widgets.methods.advice.choice import Advice
from sessf_widgets.views.advice.history import index_sentence, quota_sentence, with_history
from sessf_widgets.views.catch_rates.tac import tac_sentence
from sessf_widgets.views.common.view import View
from sessf_widgets.views.presenter import view_of

NOT_NEXT_YEARS = "This is a long-term yield, so no RBC or TAC for next year follows from it."


def view(advice: Advice) -> View:
    own, sentences = with_history(view_of(advice.result), advice.result, lambda: advice.change), []
    if advice.reliable and advice.tac is None:
        sentences.append(NOT_NEXT_YEARS)
    elif advice.reliable and advice.tac is not None and not hasattr(advice.result, "tac"):
        sentences.append(tac_sentence(advice.tac, advice.figure.tonnes))
    if advice.reliable and advice.tac is not None:
        sentences += filter(None, [quota_sentence(advice)])
    if advice.alarm and not getattr(advice, "rebuilding", None):
        sentences.append(
            "For the time that it needs to rebuild, see the state-space or age-structured model."
        )
    if (check := advice.index_check) and check.status != "within":
        sentences.append(index_sentence(check))
    return replace(
        own,
        subject=f"{own.subject}, {advice.season} season" if advice.season else own.subject,
        headline=f"{own.headline} {advice.dissent}".strip(),
        detail=" ".join([own.detail, *sentences, advice.chosen_by]).strip(),
        warnings=(*own.warnings, *advice.problems),
    )
