"""A simulated assessment, written out as Stock Synthesis 3.30 lays out its report.

It shares no code with the package, so its own sums are the tests' expected values.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq


def _row(*parts):
    return " ".join(
        " ".join(f"{x:.6g}" for x in part) if isinstance(part, np.ndarray | list) else str(part)
        for part in parts
    )


@dataclass
class Assessment:
    """Two sexes and some fleets, of which the first discards its small fish and half of those die."""

    f: float = 0.12
    steepness: float = 0.7
    years: int = 30
    oldest: int = 15
    fleets: int = 2
    is_pulse: bool = False
    spawning_time: float = 0
    predation: float = 0
    """The share of natural mortality that is a predator fleet's."""
    first_year = 1990
    recruits = 2000

    def __post_init__(self):
        ages = np.arange(self.oldest + 1.0)
        self.mortality = np.array([[0.2], [0.26]]) + 0.2 / (1 + ages)
        self.weight = np.array([[3.0], [2.2]]) * (1 - np.exp(-0.25 * (ages + 1))) ** 3
        self.fecundity = self.weight[0] / (1 + np.exp(4 - ages))
        self.sexes = np.array([0.55, 0.45])
        selected = np.array([[1 / (1 + np.exp(2 + 2 * (i % 3) - ages))] * 2 for i in range(self.fleets)])
        kept = np.ones(selected.shape)
        kept[0] = 1 / (1 + np.exp(2 * (2.5 - ages)))
        self.killed, self.kept = selected * (kept + (1 - kept) / 2), selected * kept
        self.shares = np.arange(self.fleets, 0, -1.0) / np.arange(self.fleets + 1).sum()
        self.virgin = np.zeros((2, self.oldest + 1))
        for _ in range(300):
            self.virgin = self.aged(self.virgin, 0, self.recruits)
        self.unfished = self.spawning(self.virgin, 0)
        self.numbers = [self.virgin]
        for _ in range(self.years + 1):
            self.numbers.append(self.next_year(self.numbers[-1], self.f))
        self.year = self.first_year + self.years
        self.depletion = self.spawning(self.numbers[self.years], self.f) / self.unfished

    def survival(self, f):
        rate = f * np.tensordot(self.shares, self.killed, 1)
        return np.exp(-self.mortality) * (1 - rate) if self.is_pulse else np.exp(-self.mortality - rate)

    def catch(self, numbers, f, selection):
        """By fleet."""
        survival = self.survival(f)
        exposed = np.exp(-self.mortality / 2) if self.is_pulse else (1 - survival) / -np.log(survival)
        return f * self.shares * (numbers * exposed * selection * self.weight).sum(axis=(1, 2))

    def spawning(self, numbers, f):
        return (numbers * self.survival(f) ** self.spawning_time)[0] @ self.fecundity

    def aged(self, numbers, f, recruits):
        left = numbers * self.survival(f)
        older = np.column_stack([recruits * self.sexes, left[:, :-1]])
        older[:, -1] += left[:, -1]
        return older

    def next_year(self, numbers, f):
        x, h = self.spawning(numbers, f) / self.unfished, self.steepness
        return self.aged(numbers, f, self.recruits * 4 * h * x / (1 - h + (5 * h - 1) * x))

    def f_for(self, depletion):
        """By running the stock until it settles."""

        def excess(f):
            numbers = self.virgin
            for _ in range(250):
                numbers = self.next_year(numbers, f)
            return self.spawning(numbers, f) / self.unfished - depletion

        return brentq(excess, 0, 0.9, xtol=1e-7)

    def text(self, *, denominator=1.0, sd=0.1):
        return "\n".join(self._lines(denominator, sd)) + "\n"

    def _lines(self, denominator, sd):
        ages, fleets = list(range(self.oldest + 1)), range(1, self.fleets + 1)
        timeline = [
            (self.first_year + i, "TIME" if i < self.years else "FORE", numbers)
            for i, numbers in enumerate(self.numbers)
        ]
        whole = [(self.first_year - 2, "VIRG", self.virgin), *timeline]
        yield "#V3.30.22.00;_simulated\n\nConvergence_Level: 2e-05 is_final_gradient\n"
        yield "DEFINITIONS report:1\nN_seasons: 1\nN_areas: 1"
        yield f"Spawn_timing_in_season: {self.spawning_time}\n"
        yield f"DERIVED_QUANTITIES report:6\nB_ratio_denominator:  {denominator:.0%}*Virgin_Biomass"
        yield f"Label Value  StdDev\nSSB_Virgin {self.unfished:.6g} {sd * self.unfished:.6g}"
        for year, _, numbers in timeline:
            spawning, recruits = self.spawning(numbers, self.f), numbers[:, 0].sum()
            ratio = spawning / self.unfished / denominator
            yield _row(f"SSB_{year}", [spawning, 2 * sd * spawning])
            yield _row(f"Recr_{year}", [recruits, 3 * sd * recruits])
            yield _row(f"Bratio_{year}", [ratio, sd * ratio])
        yield "\nMORPH_INDEXING report:11\nIndex GP Sex BirthSeas Platoon\n1 1 1 1 1\n2 1 2 1 1\n"
        rate = "Hrate" if self.is_pulse else "F"
        yield "TIME_SERIES report:16"
        yield _row(
            "Area Yr Era Seas Bio_all SpawnBio Recruit_0",
            *(f"dead(B):_{i} retain(B):_{i} {rate}:_{i}" for i in fleets),
        )
        for year, era, numbers in whole:
            f = self.f * (era != "VIRG")
            caught = np.array(
                [*(self.catch(numbers, f, one) for one in (self.killed, self.kept)), f * self.shares]
            )
            state = [(numbers * self.weight).sum(), self.spawning(numbers, f), numbers[:, 0].sum()]
            yield _row(1, year, era, 1, state, caught.T.ravel())
        yield f"\nSPAWN_RECRUIT report:19  Function: 3\n7.6 Ln(R0)\n{self.steepness} steepness\n"
        yield _row("AGE_SELEX report:32\nFactor Fleet Yr Seas Sex Morph Label", ages)
        rows = {(i, sex): _row(self.killed[i - 1, sex - 1]) for i in fleets for sex in (1, 2)}
        for year, _, _ in timeline:
            yield _row("Fecund  NA ", year, f"1 1 1 {year}_Fecund", self.fecundity)
            yield from (
                f"Asel2 {i} {year} 1 {sex} {sex} {year}_{i}_Asel2 {row}" for (i, sex), row in rows.items()
            )
        for i, sex in rows:
            killed, kept, weight = (
                self.killed[i - 1, sex - 1],
                self.kept[i - 1, sex - 1],
                self.weight[sex - 1],
            )
            tables = {
                "sel*wt": weight,
                "sel*ret*wt": kept * weight,
                "dead_nums": killed,
                "dead*wt": killed * weight,
            }
            for name, values in tables.items():
                yield _row(name, i, self.year, 1, sex, sex, f"{self.year}_{i}_{name}", values)
        yield _row("\nNUMBERS_AT_AGE report:35\nArea Bio_Pattern Sex Morph Yr Seas Time Beg/Mid Era", ages)
        for sex in (1, 2):
            for year, era, numbers in whole:
                yield _row(1, 1, sex, sex, year, 1, year, "B", era, numbers[sex - 1])
                yield _row(1, 1, sex, sex, year, 1, year + 0.5, "M", era, 0.8 * numbers[sex - 1])
        yield _row("\nCATCH_AT_AGE report:40\nArea Fleet Sex Yr Era", ages)
        for (i, sex), row in rows.items():
            yield from (f"1 {i} {sex} {year} {era} {row}" for year, era, _ in timeline)
        yield "\nBIOLOGY report:42\nGP Bin Len_lo Wt_F Mat Wt_M Fec\n1 1 10 0.5 0.1 0.4 0.5\n"
        yield "Natural_Mortality report:43\nMethod: 0"
        yield from self._mortality_lines(ages, whole)
        yield "\nGrowth_Parameters report:45"

    def _mortality_lines(self, ages, timeline):
        if not self.predation:
            yield _row("Bio_Pattern Sex Settlement Seas", ages)
            yield from (_row(1, sex, 1, 1, self.mortality[sex - 1]) for sex in (1, 2))
            return
        yield "area 0 shows M1 only, numbered areas have M1+M2"
        yield _row("Area Bio_Pattern Sex BirthSeas Settlement Platoon Morph Yr Seas Time Beg/Mid Era", ages)
        for area, mortality in enumerate((self.mortality * (1 - self.predation), self.mortality)):
            for sex in (1, 2):
                for year, era, _ in timeline:
                    yield _row(area, 1, sex, 1, 1, 1, sex, year, 1, year, "B", era, mortality[sex - 1])
        yield "\nPredator_(M2); Values_are_apical_M2\nYr Era seas Seals_M2 comsume_Bio consume_Num"
        yield from (_row(year, era, 1, 0.1, 50, 70) for year, era, _ in timeline)
