def larger(example):
    def grown(table):
        return [*table, *([f"New {row[0]}", f"New {row[1]}", *row[2:]] for row in table[1:21])]

    return {"earlier": grown(example["earlier"]), "later": grown(example["later"]), "fewest": 11, "most": 12}


def smaller(example):
    tables = {year: example[year][:16] for year in ("earlier", "later")}
    return tables | {"education": [], "sexes": [], "age_clusters": 3, "sex_clusters": 2, "fewest": 2, "most": 3}
