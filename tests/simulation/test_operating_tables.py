"""The operating model's tables, against the equations of Wayte (2009) §11 and against simulated truth."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.special import expit, logit

from sessf_widgets import InputError, load_stock, mse
from sessf_widgets.simulation.conditioning import fitting
from sessf_widgets.simulation.deviations import Deviations
from sessf_widgets.simulation.observations import Observations
from sessf_widgets.simulation.operating.allocation import fitted_allocation
from sessf_widgets.simulation.operating.at_age import SIZE_CLASSES
from sessf_widgets.simulation.operating.population import PopulationState
from sessf_widgets.simulation.projection import Projection
from sessf_widgets.simulation.settings import MseSettings
from sessf_widgets.simulation.starts import scenario_of
from sessf_widgets.simulation.strategies.own import Data

DORY = load_stock("mirror-dory-east")
YEARS = DORY["total"].years
LIFE = {
    **{
        "natural_mortality": 0.2,
        "male_natural_mortality": 0.3,
        "steepness": 0.7,
        "sigma_r": 0,
        "max_age": 10,
    },
    **{"linf": 60, "male_linf": 50, "growth_k": 0.25, "t0": -1, "weight_a": 1e-5, "weight_b": 3},
    **{"maturity_by": "age", "maturity_50": 3, "maturity_spread": 0.5, "length_cv": 0},
    **{"selection_by": "length", "selection_50": 30, "selection_spread": 2},
}
EVERYTHING = LIFE | {
    "habitat": (1, 1),
    "fleets": "region,share,decline_50,decline_spread,retention_50\n1,2,48,4,28\n2,1,0,1,0\n2,1,0,1,0",
    "selectivity_table": "length,fleet 3,survey 2\n10,0,1\n40,1,0.5\n60,0.3,0",
    "movement_table": "from,to,age,share\n1,2,0,0.3\n1,2,5,0.1\n2,1,0,0.15",
    "mortality_table": "year,region,age,multiple\n0,1,0,2\n0,1,2,1\n0,2,0,1.1\n3,2,4,1.8",
    "retention_table": "year,fleet,retained,retention_50\n2,2,0.8,35",
    "surveys": "region,selection_50,timing,spawning,cv\n0,20,0.25,0,0\n2,20,0.9,0,0\n1,20,0,1,0",
}
TWO_FLEETS = "selection_50\n25\n40"


def scenario(stock=None, **settings):
    return scenario_of(stock, MseSettings(**{"start_depletion": 0.6, "years": 6} | settings))


def projection(found, runs=2, years=0):
    found = found.for_runs(0, runs, with_latest=True)
    made = Projection(found, Deviations(found, 0, runs), found.real and found.real.record(None))
    made.keep_snapshots()
    for _ in range(years):
        made.fish(made.tac)
    return made


def data_of(made):
    return Data(Observations(made), 0, 0.0, 1, slice(0))


def by_fleet_table(years, catches):
    return "year,fleet 1,fleet 2\n" + "\n".join(
        f"{y},{a},{b}" for y, (a, b) in zip(years, catches, strict=True)
    )


class Report:
    """`EVERYTHING`, written out from the report. Numbers are by region, sex and age."""

    ages, region, share = np.arange(11), (0, 1, 1), (0.5, 0.25, 0.25)
    length = np.array([[60], [50]]) * (1 - np.exp(-0.25 * (ages + 0.5 + 1)))
    weight = 1e-5 * length**3
    fecundity = 1e-5 * (60 * (1 - np.exp(-0.25 * (ages + 1)))) ** 3 * expit((ages - 3) / 0.5) * (ages > 0)
    rising = expit((length - 30) / 2)
    selected = (rising * expit((48 - length) / 4), rising, np.interp(length, [10, 40, 60], [0, 1, 0.3]))
    surveyed = (expit((length - 20) / 2), np.interp(length, [10, 40, 60], [1, 0.5, 0]))

    def __init__(self):
        numbers = np.ones((2, 2, 11))
        for _ in range(1500):  # the unfished stock is found by waiting for it
            numbers = self.aged(numbers * np.exp(-self.mortality(0)))
            numbers[:, :, 0] = (self.spawning(numbers) / self.spawning(numbers).sum())[:, None]
        self.unfished = numbers / self.spawning(numbers).sum()

    def mortality(self, year):
        multiple = np.array([[2, 2, *[1] * 9], [1.1] * 4 + [1.8 if year >= 3 else 1.1] * 7])
        return multiple[:, None] * np.array([[0.2], [0.3]])

    def retained(self, year):
        return expit(self.length - 28), 0.8 * expit(self.length - 35) if year >= 2 else 1, 1

    def spawning(self, numbers):
        return numbers[:, 0] @ self.fecundity

    def aged(self, survivors):
        older = np.zeros(survivors.shape)
        for age in self.ages:
            reached = min(age + 1, 10)
            east, west = 0.3 if reached < 5 else 0.1, 0.15
            older[0, :, reached] += (1 - east) * survivors[0, :, age] + west * survivors[1, :, age]
            older[1, :, reached] += east * survivors[0, :, age] + (1 - west) * survivors[1, :, age]
        return older

    def year(self, numbers, year, catch):
        """Next year's numbers, and each fleet's retainable biomass and discards."""
        mortality, taken, biomass, discards = self.mortality(year), np.zeros(numbers.shape), [], []
        for r, share, selected, kept in zip(
            self.region, self.share, self.selected, self.retained(year), strict=True
        ):
            exposed = self.weight * selected * numbers[r] * np.exp(-mortality[r] / 2)
            biomass.append((kept * exposed).sum())
            taken[r] += (rate := share * catch / biomass[-1]) * selected
            discards.append(rate * ((1 - kept) * exposed).sum())
        numbers = self.aged(numbers * np.exp(-mortality) * (1 - taken))
        spawning = self.spawning(numbers)
        recruits = 4 * 0.7 * self.unfished[:, 0, 0].sum() * spawning / (0.3 + 2.5 * spawning.sum())
        numbers[:, :, 0] = recruits[:, None]
        return numbers, np.array(biomass), np.array(discards)


@pytest.fixture(scope="module")
def report():
    return Report()


def test_every_table_at_once_follows_the_reports_equations(report):
    found = scenario(**EVERYTHING, cpue_cv=0)
    made, size = projection(found), found.past.unfished_biomass[0]
    assert found.population.unfished.reshape(2, 2, 11) == approx(report.unfished)
    assert found.past.depletion[-1] == approx(0.6, abs=1e-3)
    numbers, unfished = report.unfished, report.year(report.unfished, 0, 0)[1]
    catches, expected = np.r_[found.past.landings[:, 0], [300] * 5], []
    for year, catch in enumerate(catches, 1 - len(found.past)):
        mortality = report.mortality(year)
        surveys = [
            (report.weight * report.surveyed[0] * numbers * np.exp(-0.25 * mortality)).sum(),
            (report.weight * report.surveyed[1] * numbers * np.exp(-0.9 * mortality))[1].sum(),
            report.spawning(numbers)[0],
        ]
        numbers, biomass, discards = report.year(numbers, year, catch / size)
        expected.append(
            [biomass / unfished, size * discards, size * np.array(surveys), catch * np.array(report.share)]
        )
    for _ in range(5):
        made.fish(np.full(2, 300.0))
    data = data_of(made)
    assert made.state.numbers[..., 0].reshape(2, 2, 11) == approx(numbers)
    seen = [data.fleets.cpue, data.fleets.discards, data.surveys.biomass, data.fleets.catch]
    assert np.stack(seen, axis=1) == approx(np.array(expected), abs=1e-9, rel=1e-6)
    assert list(data.fleets.region) == [1, 2, 2]


def test_samples_by_sex_have_the_reports_proportions(report):
    made = projection(scenario(**EVERYTHING, sample_size=1_000_000), years=3)
    data, size = data_of(made), 1_000_000
    for back, year in ((1, 3), (3, 1)):  # after both changes, and before them
        numbers, mortality = (
            made.snapshots[made.now - back].numbers[..., 0].reshape(2, 2, 11),
            report.mortality(year),
        )
        exposed = report.selected[1] * (numbers * np.exp(-mortality / 2))[1]
        cases = [
            (data.fleets, 1, size / 4, exposed * report.retained(year)[1]),
            (data.surveys, 0, size, report.surveyed[0] * (numbers * np.exp(-0.25 * mortality)).sum(axis=0)),
            (data.surveys, 1, size, report.surveyed[1] * (numbers * np.exp(-0.9 * mortality))[1]),
        ]
        for source, gear, fish, expected in cases:
            ages, lengths = source.ages(back)[0, gear], source.lengths(back)[0, gear]
            shares, within = expected / expected.sum(), 4 * 0.5 / fish**0.5  # four standard errors, at most
            assert ages.sum() == lengths.sum() == fish
            assert ages / fish == approx(shares, abs=within)
            for sex in (0, 1):
                classes = np.bincount((report.length[sex] // 2).astype(int), shares[sex], lengths.shape[-1])
                assert lengths[sex] / fish == approx(classes, abs=within)
    assert list(data.fleets.ages(3, discarded=True)[:, 1].sum(axis=(1, 2))) == [0, size / 4, size / 4]


def test_sexes_modelled_as_one_are_sampled_half_each_and_fleets_have_their_own_sizes():
    data = data_of(projection(scenario(species="flathead-2013", fleets="sample_size\n40000\n0")))
    assert data.fleets.ages()[0].sum(axis=-1) == approx(np.array([[20_000] * 2, [0, 0]]), abs=400)
    assert data.ages().sum() == 40_000


def test_fleets_and_surveys_have_their_own_errors_and_powers():
    fleets, surveys = "cpue_cv,cpue_power\n0,0.5\n0.3,1", "region,cv\n1,0.4\n0,0.4"
    made = projection(scenario(**LIFE, habitat=(1, 1), fleets=fleets, surveys=surveys, cpue_power=0.8), 300)
    cpue, surveyed = (Observations(made).in_detail(name) for name in ("cpue", "surveys"))
    abundance = made.scenario.past.abundance[:-1, :, 0]
    assert cpue[0, :, 0] == approx(abundance[:, 0] ** 0.4)
    assert np.log(cpue[..., 1] / abundance[:, 1] ** 0.8).std() == approx(0.3, rel=0.02)
    assert np.log(surveyed[..., 0]).std(axis=0).mean() == approx(0.4, rel=0.02)
    assert np.log(surveyed[:, 0, 1]).std() == approx(
        0.4 / 2**0.5, rel=0.15
    )  # two equal regions, each its error


def test_selectivity_from_a_table_deviates_in_its_logit(report):
    species = scenario(**EVERYTHING).species
    selected = species.at_length(species.lengths, np.full((3, SIZE_CLASSES, 1), 0.7)).selected
    assert selected.reshape(3, 2, 11) == approx(expit(logit(np.array(report.selected)) + 0.7))


def test_tabulated_growth_gives_length_weight_and_spread_at_age():
    table = "sex,age,length,weight,cv\n1,0,10,0.02,0\n1,10,60,4.32,0\n2,0,10,0.01,0.1\n2,11,43,0.79507,0.1"
    made = projection(scenario(**LIFE, growth_table=table, growth_sd=1e-9, surveys="timing\n0"), years=3)
    length, ages = made.snapshots[made.now - 1].at_length.length[..., 0].reshape(2, 11, -1), np.arange(11)
    assert length.mean(axis=-1) == approx(np.array([np.minimum(12.5 + 5 * ages, 60), 11.5 + 3 * ages]))
    assert length.std(axis=-1) / length.mean(axis=-1) == approx(np.repeat([[0], [0.1]], 11, 1), abs=0.003)
    mature = expit((ages - 3) / 0.5) * (ages > 0)
    assert made.state.at_age.fecundity[:11, 0] == approx(2e-5 * (10 + 5 * ages) ** 3 * mature)
    biomass = (
        made.scenario.population.survey_weight[0, 0, :, 0] @ made.snapshots[made.now - 1].numbers[0, :, 0]
    )
    assert made.details[-1].surveyed[0, 0, 0] == approx(biomass)


def test_assessments_do_not_know_of_mortality_at_age():
    found = scenario(**LIFE, mortality_table="age,sex,multiple\n0,1,3\n2,1,1")
    assert found.central.schedule.mortality[:, :3] == approx(np.array([[0.6, 0.6, 0.2], [0.3] * 3]))
    assert found.assumed.mortality.ravel() == approx([0.2, 0.3])


def test_a_table_that_restates_mixing_changes_nothing():
    table = "From;To;Share;Notes\n1;2;0,05;tagging\n2;1;0,15;"
    tabulated, mixed = (
        scenario(species="flathead-2013", habitat=(3, 1), **one).population
        for one in ({"movement_table": table}, {"mixing": 0.2})
    )
    assert tabulated.unfished == approx(mixed.unfished) and tabulated.movement == approx(mixed.movement)


@given(st.lists(st.floats(0.02, 0.5), min_size=3, max_size=3), st.floats(0.5, 2), st.floats(0, 0.1))
def test_uneven_regions_rest_at_their_unfished_state_and_conserve_fish(moving, multiple, catch):
    population = scenario(
        **LIFE,
        habitat=(1, 1, 1),
        start_depletion=0.9,
        movement_table="from,to,share\n1,2,{}\n2,3,{}\n3,1,{}".format(*moving),
        mortality_table=f"region,multiple\n2,{multiple}",
    ).population
    state = PopulationState(population, 1)
    state.fish(0)
    assert state.numbers == approx(population.unfished)
    state.fish(catch)
    mortality = np.array([1, multiple, 1])[:, None] * np.repeat([0.2, 0.3], 11)
    escaped = 1 - state.harvest_rate * population.at_age.selectivity[..., 0]
    survivors = (population.unfished[..., 0] * np.exp(-mortality) * escaped).sum()
    assert state.numbers.reshape(3, 2, 11)[..., 1:].sum() == approx(survivors)


@given(st.sampled_from([None, DORY]), st.floats(0, 3000), st.floats(0, 1), st.integers(0, 2))
def test_the_fleets_data_make_up_the_whole(stock, tac, unreported, lag):
    more = {"start_from": "history" if stock else None, "unreported": unreported, "data_lag": lag}
    made = projection(scenario(stock, **LIFE, **more, fleets="share,retained\n3,0.7\n1,1"))
    for _ in range(3):
        made.fish(np.full(2, tac), dumped=tac / 10)
    data = data_of(made)
    assert data.fleets.catch.sum(axis=1) == approx(data.catch)
    assert data.fleets.discards.sum(axis=1) == approx(data.discards, nan_ok=True)
    assert data.fleets.cpue @ [0.75, 0.25] == approx(data.cpue)
    if not (stock or lag):  # the second fleet keeps every fish, and so dumps only its part
        assert data.fleets.discards[-1, 1] == approx(data.fleets.catch[-1, 1] / 10, abs=1e-9)


def test_pairs_of_regions_have_their_own_recruitment_correlations():
    table = "region,other,correlation\n1,2,0.7\n3,1,0.4"
    found = scenario(
        **LIFE | {"sigma_r": 0.5}, habitat=(1, 1, 1), correlation_table=table, regional_correlation=0.1
    )
    logs = np.log(Deviations(found, 0, 20_000).recruitment).swapaxes(0, 1).reshape(3, -1)
    assert np.cov(logs) / 0.25 == approx(np.array([[1, 0.7, 0.4], [0.7, 1, 0.1], [0.4, 0.1, 1]]), abs=0.015)


def test_past_catches_are_divided_as_their_table_says_and_changes_fall_in_their_years():
    first = np.linspace(0, 1, len(YEARS) - 2)
    found = scenario(
        DORY,
        **LIFE,
        start_from="history",
        fleets=TWO_FLEETS,
        fleet_catches=by_fleet_table(YEARS[2:], np.c_[50 * first, 50 * (1 - first)]),
        retention_table="year,retained\n2000,0.8\n2300,1",
    )
    landings = found.past.unfished_biomass * found.past.detail.landings[..., 0]
    assert landings.sum(axis=1) == approx(DORY["catch"].on(YEARS), abs=0.1)  # as its table is rounded
    assert landings[:, 0] / landings.sum(axis=1) == approx(np.r_[0.5, 0.5, first])
    assert found.past.discards[:, 0] == approx(found.past.landings[:, 0] / 4 * (YEARS >= 2000))
    assert "from year 2300 on are not used" in found.warnings[-2] and "no catch in 2 of" in found.warnings[-1]


def test_the_allocation_is_recovered_from_simulated_catches():
    random, fleets = np.random.default_rng(3), scenario(**LIFE, fleets="share\n1\n1\n1").species.fleets
    biomass = random.uniform(0.1, 1, (400, 3))
    xi, psi, zeta = np.array([[0.1, 0.3, 0.05], [0.4, 0, 0.15], [2, 1, 0.7]])
    expected = xi + psi * biomass**zeta
    expected /= expected.sum(axis=1, keepdims=True)
    for sd, within in ((0, 1e-3), (0.2, 0.03)):
        catches = expected * np.exp(sd * random.standard_normal(biomass.shape))
        known = fleets._replace(past_shares=dict(enumerate(catches / catches.sum(axis=1, keepdims=True))))
        found, spread = fitted_allocation(known, dict(enumerate(biomass)))
        assert np.abs(found.shares(biomass.T, 1, None).T - expected).mean() < within / 3
        assert spread == approx(sd, abs=within / 2)


def test_a_fitted_allocation_shares_the_next_tac():
    common = LIFE | {"start_from": "history", "start_depletion": 0.3, "habitat": (1, 1), "mixing": 0.02}
    truth = scenario(DORY, **common, fleets="region,share,follow\n1,4,1\n2,1,0")
    table = by_fleet_table(YEARS, truth.past.detail.landings[..., 0])
    found = scenario(DORY, **common, fleet_catches=table, fit_allocation=True)
    ours, theirs = (projection(one, years=1).state.landings[:, 0] for one in (found, truth))
    assert ours / ours.sum() == approx(theirs / theirs.sum(), abs=2e-3)
    assert abs(ours[0] / ours.sum() - found.species.fleets.share[0]) > 0.02  # which is the past's mean


def test_a_fit_uses_the_tables_and_a_rule_reads_their_data(monkeypatch):
    monkeypatch.setattr(fitting, "FULL", fitting.FULL._replace(particles=60))
    settings = EVERYTHING | {
        "sigma_r": 0.4,
        "mortality_table": EVERYTHING["mortality_table"].replace("\n3,", "\n2005,"),
        "retention_table": "year,fleet,retained\n2023,2,0.5",
        "fleet_catches": "year,fleet 1,fleet 2,fleet 3\n" + "\n".join(f"{y},{y - 1950},9,9" for y in YEARS),
        "growth_table": "age,length\n0,12\n4,42\n10,55",
        "fit_allocation": True,
    }
    seen = []

    def rule(data):
        seen.append(
            (data.fleets.cpue, data.cpue, data.surveys.biomass, data.fleets.lengths(2), data.surveys.ages())
        )
        return data.tac

    result = mse(
        DORY, **settings, strategy="tier1, tier3", rules={"own": rule}, simulations=3, years=4, jobs=1
    )
    found, (by_fleet, cpue, surveyed, lengths, ages) = result.scenario, seen[-1]
    assert len(seen) == 12 and pickle.loads(pickle.dumps(found)).fit
    assert by_fleet @ [0.5, 0.25, 0.25] == approx(cpue, nan_ok=True)
    assert np.nanstd(np.log(by_fleet[:, 1] / by_fleet[:, 2])) > 0.1
    assert (surveyed > 0).all() and lengths.sum() == 1000 and ages.shape == (1, 3, 2, 11)
    assert found.past.detail.landings[0, 0] / found.past.detail.landings[0, 1] == approx(
        (YEARS[0] - 1950) / 9
    )
    before, after = (found.population.in_year(year).survival[1, 5] for year in (2004, 2005))
    assert np.log(after) / np.log(before) == approx(1.8 / 1.1)

    def fit_under(**changes):
        return scenario_of(DORY, MseSettings(**settings | changes)).fit

    assert fit_under(fit_allocation=False, target_depletion=0.4) is found.fit
    monkeypatch.setattr(fitting, "FULL", fitting.Effort(particles=60, steps=0, last_steps=0))
    first = fit_under()
    changes = dict.fromkeys(("mortality_table", "growth_table", "movement_table"))
    for name, value in (changes | {"surveys": settings["surveys"].replace("0.2", "0.3"), "seed": 7}).items():
        assert fit_under() is first and fit_under(**{name: value}) is not first, name


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"fleets": "decline_50\n20"}, "not above its selection_50"),
        ({"fleets": "notes\n2"}, "no column of numbers"),
        ({"fleets": "decline_spread\n2"}, "no decline_50"),
        ({"selectivity_table": "length,fleet 2\n10,1"}, "no column 'fleet_2'"),
        ({"selectivity_table": "length,fleet 1\n10,80"}, "has 80. Give a number from 0 to 1"),
        ({"selectivity_table": "length,age,fleet 1\n10,1,1"}, "either length or age"),
        ({"selectivity_table": "age,fleet 1\n1,0"}, "selects no fish"),
        ({"mortality_table": "age,multiple\n1,2\n1,3"}, "Two rows are for age 1"),
        ({"mortality_table": "age,multiple\n11,2"}, "whole number from 0 to 10"),
        ({"mortality_table": "age\n1"}, "needs a column for 'multiple'"),
        ({"mortality_table": "year,multiple\n2030,2"}, "Count the years of management from 1"),
        ({"mortality_table": "year,multiple\n3,2", "stock": DORY}, "Give calendar years"),
        ({"mortality_table": "region,multiple\n1,2", "habitat": (1, 1), "mixing": 0}, "Region 1 empties"),
        ({"movement_table": "from,to,share\n1,2,0.6\n1,3,0.6", "habitat": (1, 1, 1)}, "add up to 1.2"),
        ({"movement_table": "from,to,share\n1,1,0.6"}, "to itself"),
        ({"retention_table": "year,fleet,retained\n1,2,1"}, "no fleet 2"),
        ({"retention_table": "year,retention_50\n1,900"}, "can land almost nothing"),
        ({"growth_table": "age,length\n1,10\n2,20"}, "a row for age 0"),
        ({"growth_table": "age,length\n0,30\n2,20"}, "shorter at age 2"),
        ({"surveys": "region\n2"}, "`surveys`: There is no region 2"),
        ({"fleet_catches": "year,fleet 1\n2000,1"}, "has no dates"),
        ({"fleet_catches": "year,fleet 1\n1800,1", "stock": DORY}, "has no catch in"),
        ({"fit_allocation": True}, "give `fleet_catches`"),
        (
            {"correlation_table": "region,other,correlation\n1,2,1\n1,3,1", "habitat": (1, 1, 1)},
            "all these correlations",
        ),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(settings, message):
    with pytest.raises(InputError, match=message):
        scenario(**LIFE | settings)


def test_rows_by_sex_need_two_sexes_and_surveys_need_a_table():
    with pytest.raises(InputError, match="modelled as one"):
        scenario(species="flathead-2013", mortality_table="sex,multiple\n1,2")
    with pytest.raises(InputError, match="Give a table of `surveys`"):
        _ = data_of(projection(scenario(**LIFE))).surveys
