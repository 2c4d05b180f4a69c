def larger(example):
    return {
        "registrations": [*example["registrations"], [2018, 620.0, 700.0], [2019, 1490.0, 1200.0]],
        "perils": [*example["perils"], ["Cable theft", 0.01, 0.01, 0.3]],
        "target": 2e6,
        "target_year": 2035,
        "model": "BMW i3",
    }


def smaller(example):
    return {"registrations": example["registrations"][:3], "perils": example["perils"][:2], "models": []}


def doubling(example):
    """Newest first: 100, 200 and 400 cars, so 800 and 1,600 follow."""
    rows = [[2024.0, 300.0, 100.0], [2023.0, 150.0, 50.0], [2022.0, 75.0, 25.0]]
    return {"registrations": [["Rok", "Bateryjne", "Hybrydy"], *rows], "target": 1500.0, "target_year": 2026.0}


STORIES = {
    doubling: [
        "+100.0% a year, to 400 in 2024, when the fleet was 700",
        "3,100 in 2026, enough for the target of 1,500, which takes a change in registrations of 0.0%",
        "900 policies",
        "battery cars (Bateryjne)",
    ],
}
