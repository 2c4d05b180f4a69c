def larger(example):
    series = example["series"]
    populations = dict.fromkeys(row[0] for row in series[1:])
    return {"populations": series, "healthy": [example["healthy"][0], *([name, 70.0, 65.0] for name in populations)]}


def smaller(example):
    return {"populations": [row[:4] for row in example["populations"][:43]], "series": example["series"][:64]}
