"""Expected values: the definitions, worked with pandas and scipy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import corner, frame, grid, reason, rows, study_grid
from support.references import checked

HEADER, *BODY = study_grid("ranking", "states.csv")
STATES = [HEADER, *BODY]
DIRECTIONS = [row[:2] for row in study_grid("ranking", "criteria.csv")]
TOWNS = grid("Town, Year, Wage / A, 2024, 30 / B, 2024, 15 / A, 2022, 10 / B, 2022, 20 / A, 2023, 11 / B, 2023, 12")


def oriented():
    table = pd.DataFrame(BODY, columns=HEADER).set_index(["State", "Year"])
    return table.assign(Unemployment=-table["Unemployment"])


def unitarised(table):
    return ((table - table.min()) / (table.max() - table.min())).mean(axis="columns")


def of_states(view, *options):
    return frame("LEAGUE_TABLE", STATES, "Year", "mean_minmax", DIRECTIONS, *options, f"show={view}")


@checked("LEAGUE_TABLE", against="pandas and scipy")
@pytest.mark.parametrize("pooled", [False, True])
def test_scores_ranks_and_moves_over_time(pooled):
    table = oriented()
    scores = (unitarised(table) if pooled else table.groupby("Year", group_keys=False).apply(unitarised)).unstack()
    ranks = scores.rank(ascending=False, method="min")
    first, last = ranks.columns[[0, -1]]
    option = f"pooled={pooled}"
    assert of_states("scores", option).loc[scores.index].to_numpy() == pytest.approx(scores.to_numpy())
    assert of_states("ranks", option).to_numpy().tolist() == ranks.sort_values(last).to_numpy().tolist()
    assert of_states("moves", option)["Places gained"].to_dict() == (ranks[first] - ranks[last]).to_dict()
    assert list(of_states("leaders", option).columns) == list(ranks[last].nsmallest(5).index)
    periods = of_states("periods", option)
    assert periods["First"].tolist() == scores.idxmax().tolist()
    assert periods.iloc[-1, -1] == pytest.approx(stats.spearmanr(ranks[last - 1], ranks[last]).statistic)
    overall = of_states("statistics", option).loc["Rank correlation", "Value"]
    assert overall == pytest.approx(stats.spearmanr(ranks[first], ranks[last]).statistic)


def test_methods_strengths_and_criteria_of_the_last_year():
    table = oriented().xs(BODY[-1][1], level="Year")
    z = (table - table.mean()) / table.std(ddof=0)
    to_best, to_worst = (np.linalg.norm(z - end, axis=1) for end in (z.max(), z.min()))
    scores = [unitarised(table), z.mean(axis="columns"), -to_best, to_worst / (to_best + to_worst)]
    ranks = stats.rankdata(-np.array(scores), axis=1)
    ranking = of_states("ranking", "pooled=FALSE").loc[table.index]
    assert ranking["Best rank"].tolist() == ranks.min(axis=0).tolist()
    assert ranking["Worst rank"].tolist() == ranks.max(axis=0).tolist()
    assert ranking["Strongest"].tolist() == z.idxmax(axis="columns").tolist()
    methods = of_states("methods", "pooled=FALSE")
    assert methods["Rank correlation"].tolist() == pytest.approx(np.corrcoef(ranks)[0])
    assert methods["Largest shift"].tolist() == np.abs(ranks - ranks[0]).max(axis=1).tolist()
    cohesion = [z[name].corr(z.drop(columns=name).sum(axis="columns")) for name in z]
    assert of_states("criteria")["Correlation with the others"].tolist() == pytest.approx(cohesion)


def test_the_order_of_rows_and_the_units_change_nothing():
    shuffled = [
        [*row[:2], 1000 * row[2], *row[3:]] for row in np.random.default_rng(0).permutation(np.array(BODY, object))
    ]
    again = frame("LEAGUE_TABLE", [HEADER, *shuffled], "Year", "mean_minmax", DIRECTIONS, "show=ranks")
    assert again.equals(of_states("ranks"))


def test_any_two_periods_can_be_compared():
    assert rows("LEAGUE_TABLE", TOWNS, "Year", "at=2023", "show=moves")[1:] == [["B", 1, 1, 0], ["A", 2, 2, 0]]
    assert rows("LEAGUE_TABLE", TOWNS, "Year", "since=2023", "show=moves")[1] == ["A", 2, 1, 1]
    assert "2019 is not among 2022, 2023, 2024" in reason("LEAGUE_TABLE", TOWNS, "Year", "at=2019")
    assert "a period before 2023" in reason("LEAGUE_TABLE", TOWNS, "Year", "at=2023", "since=2024")
    assert "no earlier period" in reason("LEAGUE_TABLE", TOWNS, "Year", "at=2022", "show=moves")
    serials = {2022: 44742, 2023: 45107, 2024: 45473}  # 30 June
    dated = [["Town", "Date", "Wage"], *([town, serials[year], wage] for town, year, wage in TOWNS[1:])]
    for at in ("2023-06-30", 45107, 2023):
        assert rows("LEAGUE_TABLE", dated, "Date", "mean", None, None, True, at)[1][0] == "B"


def test_bad_tables_name_their_fault():
    assert "A has several rows; name the column of periods" in reason("LEAGUE_TABLE", TOWNS)
    assert "A has several rows in 2024" in reason("LEAGUE_TABLE", [*TOWNS, ["a ", 2024, 1]], "Year")
    assert "Wage" in reason("LEAGUE_TABLE", [*TOWNS, ["C", 2024, "high"]], "Year")
    assert "a label is needed" in reason("LEAGUE_TABLE", [*TOWNS, ["C", None, 1]], "Year")
    assert "blank in Wage: C in 2024" in corner("LEAGUE_TABLE", [*TOWNS, ["C", 2024, None]], "Year")


def test_periods_without_an_order_bring_a_warning():
    waves = grid("Town, Wave, Wage / A, after, 3 / B, after, 2 / A, before, 1 / B, before, 2")
    assert "warning: the periods are taken in their order of appearance: after, before" in corner(
        "LEAGUE_TABLE", waves, "Wave"
    )


def test_directions_in_polish():
    data = grid("Town, Wage, Crime / A, 1, 9 / B, 2, 5 / C, 4, 7")
    assert rows("LEAGUE_TABLE", data, "directions=Stymulanta,destymulanta") == rows(
        "LEAGUE_TABLE", data, "directions=max,min"
    )


def test_a_screen_that_advises_keeps_all_but_constant_variables():
    data = grid("Town, Wage, Cars, Flat / A, 99, 1, 5 / B, 100, 2, 5 / C, 101, 6, 5")
    screen = frame("SCREEN_VARIABLES", data, "action=advise")
    assert screen["Kept"].tolist() == [True, True, False]
    assert screen["Reason"].fillna("").tolist() == ["CV too low", "", "constant"]
