"""Each kind of table is recognised, and the commands run as printed. All the data are simulated."""

import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from quantsheet.addin.cli.main import main

RANDOM = np.random.default_rng(0)
MONTHS = pd.period_range("2021-01", periods=30, freq="M").astype(str)
NAMES = ["Żubr", "Łoś", "Sokół", "Jeleń"]


def noise(size, mean=0.0, spread=1.0):
    return RANDOM.normal(mean, spread, size).round(4)


TABLES = {
    "run-off triangle": {"AY": range(2020, 2025)}
    | {12 * lag: [100 * lag + 7 * row * lag**2 if row + lag < 6 else None for row in range(5)] for lag in range(1, 6)},
    "matrix of transfers": {"Z \\ Do": NAMES} | {name: RANDOM.integers(20, 90, 4) for name in NAMES},
    "history of transfers": [
        {"Okres": year, "Stary fundusz": old, "Nowy fundusz": new, "Osoby": RANDOM.integers(20, 90)}
        for year in range(2020, 2024)
        for old in NAMES
        for new in NAMES
        if old != new
    ],
    "monthly returns": {"Month": MONTHS} | {name: noise(30, 0.01, 0.03) for name in ("My fund", "Bonds", "Index")},
    "daily prices": {"Date": pd.bdate_range("2024-01-01", periods=90), "Close": 100 + noise(90).cumsum()},
    "1 monthly series": {"Month": MONTHS, "Sales in US$": noise(30, 50, 4)},
    "panel of 8 objects": [
        {
            "Firm": f"Firm {firm}",
            "Year": year,
            "Profit": noise(1, 20)[0],
            "Staff": noise(1, 40)[0],
            "Debt": noise(1, 9)[0],
        }
        for firm in range(8)
        for year in range(2020, 2024)
    ],
    "40 durations": {"Months": RANDOM.integers(1, 60, 40), "Status": [0, 1, 1, 1] * 10, "Arm": ["A"] * 20 + ["B"] * 20},
    "cross-section": {"Wage": noise(24, 30), "Age": noise(24, 40), "Sex": ["F", "M"] * 12},
    "24 cases in classes": {"Arm": ["A", "B"] * 12, "Has lapsed": ["yes", "no", "no"] * 8},
    "no kind": {"Colour": ["red", "blue", "red"], "Shape": ["round", "round", "square"]},
}


@pytest.mark.parametrize("kind", TABLES)
def test_what_is_suggested_runs_as_printed(kind, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame(TABLES[kind]).to_csv("my data (1).csv", index=False)
    assert main(["suggest", "my data (1).csv"]) == 0
    verdict, *lines = capsys.readouterr().out.splitlines()
    commands = [shlex.split(line)[1:] for line in lines if line.startswith("quantsheet ")]
    assert kind in verdict and 1 <= len(commands) <= 3
    for command in commands:
        if command[1] != "describe" or len(commands) == 1:
            assert main(command) == 0, (command, capsys.readouterr().err)


def test_blank_inputs_are_written_once_and_run_when_filled(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["templates", "transfer-forecast", "--blank", "to fill"]) == 0
    command = shlex.split(capsys.readouterr().out.splitlines()[-1])[1:]
    with Path("to fill/history.csv").open("a") as file:
        file.writelines(
            f"{year},{to},{giver},{year % 7 + 1}\n" for year in range(2020, 2025) for to in "ABC" for giver in "ABC"
        )
    assert main(command[:4]) == 0
    assert main(["templates", "transfer-forecast", "--blank", "to fill"]) == 2
    assert Path("to fill/history.csv").read_text().count("\n") == 46


FIRMS = [
    {"Lp.": row + 1, "Firma": row // 4, "Rok": 2020 + row % 4, "Zysk": 3.5 * row, "Dług": row % 7} for row in range(20)
]
PRINTED = {
    "--set object=Firma --set period=Rok --set y=Zysk": FIRMS,
    "--set period=year --set y=gdp": {"year": 2020 + np.arange(16) // 4, "quarter": [1, 2, 3, 4] * 4, "gdp": range(16)},
    "--set benchmark=WIG --set kind=prices": {
        "Data": MONTHS,
        "Fundusz A": noise(30, 90),
        "WIG": noise(30, 6e4, 900),
    },
    '--set "benchmark=MSCI Europe" --set kind=prices': {
        "Date": MONTHS,
        "Aurora": noise(30, 90),
        "MSCI Europe": noise(30, 1500, 20),
    },
    "--set kind=per_cent": {"Month": MONTHS, "Bonds": noise(30, 0.3, 0.25).clip(-0.9, 0.9)},
    '--set "assets=A;B"': {"Month": MONTHS} | {name: noise(30, 0.01, 0.03) for name in ("A", "B", "Index")},
    '--set kind=returns --set "rf=WIBOR 3M" --set rf_kind=yearly_per_cent': {
        "Month": MONTHS,
        "WIBOR 3M": np.linspace(0.2, 7, 30),
        "A": np.sin(np.arange(30)) / 50,
    },
    "triangle of 5 origins": pd.DataFrame(TABLES["run-off triangle"])[::-1],
    "--set happened=2": {"time": range(5, 25), "status": [1, 2] * 10},
    "--set happened=Dead": {"time": range(5, 25), "status": ["Alive", "Dead"] * 10},
    "--set object=Powiat": {"Kod": range(201, 205), "Powiat": NAMES, "A": noise(4), "B": noise(4)},
    "claims-reserving": {"AY": range(2020, 2024)}
    | {3 * lag: [lag + row if lag <= 13 - 4 * row else None for row in range(4)] for lag in range(1, 14)},
}


@pytest.mark.parametrize("expected", PRINTED)
def test_columns_get_the_roles_that_a_reader_would_give_them(expected, tmp_path, capsys):
    pd.DataFrame(PRINTED[expected]).to_csv(tmp_path / "data.csv", index=False)
    assert main(["suggest", str(tmp_path / "data.csv")]) == 0
    assert expected in capsys.readouterr().out
