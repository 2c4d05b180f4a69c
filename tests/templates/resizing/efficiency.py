import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    rows = [
        [f"2024Q{quarter}", *random.uniform(10, 99, 4).tolist(), f"School {school}"]
        for quarter in (3, 2, 1)
        for school in range(30)
    ]
    rows[4][2] = None
    return {
        "data": [["Kwartał", "Teachers", "Rooms", "Passes", "Prizes", "School"], *rows],
        "inputs": "Teachers; Rooms",
    }


def smaller(example):
    return {"data": [["Shop", "Staff", "Sales"], ["A", 2, 2], ["B", 4, 6], ["C", 5, 5]], "inputs": "Staff"}


def one_period(example):
    """Half way from A to B, a mix sells 4 with 3 staff; 3.5 staff would sell C's 5."""
    return smaller(example)


def more_output(example):
    return smaller(example) | {"orientation": "output", "returns_to_scale": "crs"}


def shops(sales_per_head):
    rows = [[year, name, size, size * rate] for year, rate in sales_per_head for size, name in enumerate("ABC", 1)]
    return {"data": [["Rok", "Sklep", "Etaty", "Sprzedaż"], *rows], "inputs": "Etaty"}


def all_decline_alike(example):
    return shops([(2022, 8), (2021, 10)])


def nothing_changes(example):
    return shops([(2021, 10), (2022, 10)])


STORIES = {
    one_period: ["2 of 3 units:", "0.70, that of C", "saving would be in Staff, at 13.6%", "increasing for 2 units"],
    more_output: ["1 of 3 units: B", "it produces 67% of", "gain would be in Sales, at 26.9%"],
    all_decline_alike: ["No unit is shown to lag", "From 2021 to 2022, productivity fell by 20.0%"],
    nothing_changes: ["productivity was unchanged"],
}
