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
