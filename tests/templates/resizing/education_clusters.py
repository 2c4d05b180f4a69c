def larger(example):
    def grown(table):
        return [*table, *([f"New {row[0]}", f"New {row[1]}", *row[2:]] for row in table[1:21])]

    return {"earlier": grown(example["earlier"]), "later": grown(example["later"]), "fewest": 11, "most": 12}


def smaller(example):
    tables = {year: example[year][:16] for year in ("earlier", "later")}
    return tables | {"education": [], "sexes": [], "age_clusters": 3, "sex_clusters": 2, "fewest": 2, "most": 3}


def young_and_old_districts(example):
    """Half of the young are under 30, and half of the old under 50; two young districts age."""

    def table(young):
        ages = {True: [50, 20, 10, 10, 10], False: [10, 20, 20, 30, 20]}
        rows = [
            [f"D{n}", f"R{n // 2}", *(1000 * count + n * (place == 1) for place, count in enumerate(ages[n < young]))]
            for n in range(8)
        ]
        header = ["Powiat", "Region", "20s", "30s", "40s", "50s", "Older", "M", "K"]
        return [header, *([*row, 40_000 + n % 2 * 10_000, 60_000 - n % 2 * 10_000 + n] for n, row in enumerate(rows))]

    return {"earlier": table(4), "later": table(2), "age_clusters": 2, "sex_clusters": 2, "fewest": 2, "most": 2}


STORIES = {
    young_and_old_districts: [
        "from 30.0 to 50.0",
        "K runs from 50.0% to 60.0%",
        "75% of 8",
        "25% moved towards the older",
    ]
}
