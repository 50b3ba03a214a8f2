"""A method's record on fully assessed stocks, beside the naive estimate's."""

from sessf_widgets.methods.biomass.track_record import (
    CALIBRATED_LEVEL,
    NAIVE,
    Score,
    TrackRecord,
    track_record,
)
from sessf_widgets.methods.common.real_record import GUESS, RealRecord, real_record
from sessf_widgets.views.common.tables import Column, Table
from sessf_widgets.words import percent


def table(record: TrackRecord, method: str) -> Table:
    """The real indices come first, beside the plain guesses that a method must beat."""
    own = _real_cells(real_record(method)) | _cells(record)
    guess = _real_cells(real_record(GUESS)) | _cells(track_record(NAIVE))
    columns = (
        Column("Against the assessments", list(own)),
        Column(record.title, list(own.values()), ">"),
        Column("A plain guess", [guess.get(label, "") for label in own], ">"),
    )
    real = f"{one.stocks} assessed stocks with real indices, and " if (one := real_record(method)) else ""
    return Table(f"Track record on {real}{record.stocks} with simulated indices", columns, wide=True)


def _real_cells(record: RealRecord | None) -> dict[str, str]:
    if not record:
        return {}
    cells = {
        "it gave a usable answer": (record.answered, ".0%"),
        "its catch was over twice the sustainable one": (record.too_high, ".0%"),
        "its typical catch, as a multiple of that": (record.typical, ".2f"),
        "rank correlation of its status": (record.rank_correlation, ".2f"),
        "bias in B/B_MSY": (record.bias, "+.0%"),
        "its interval held B/B_MSY": (record.status_held, ".0%"),
        "its interval held MSY": (record.msy_held, ".0%"),
    }
    return {f"Real: {label}": format(*cell) for label, cell in cells.items() if cell[0] is not None}


def _cells(record: TrackRecord) -> dict[str, str]:
    shares: dict[str, float | None] = {"It gave a usable answer": record.answered}
    scores: dict[str, Score | None] = {"MSY": record.msy, "B/B_MSY": record.b_over_bmsy}
    for name, score in scores.items():
        if score:
            shares |= {
                f"Typical error in {name}": score.error,
                f"Its {percent(record.level or 0)} range held {name}": score.held,
                f"Its calibrated {percent(CALIBRATED_LEVEL)} interval held {name}": score.calibrated_held,
            }
    return {
        f"Simulated: {label[0].lower()}{label[1:]}": f"{share:.0%}"
        for label, share in shares.items()
        if share is not None
    }
