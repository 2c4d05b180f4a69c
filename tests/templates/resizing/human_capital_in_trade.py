import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    industries = [f"Industry {letter}" for letter in "ABCDEFGHIJ"]
    flows, sectors = [["Year", "Industry", *industries]], [example["sectors"][0]]
    for year in range(2010, 2015):
        for place, industry in enumerate(industries):
            deliveries, demand = random.uniform(1, 10, len(industries)).tolist(), random.uniform(20, 60, 3).tolist()
            output = sum(deliveries) + demand[0] + demand[1]
            flows.append([year, industry, *deliveries])
            sectors.append([year, industry, int(place < 5), output, *demand, *random.uniform(50, 500, 3).tolist()])
    return {"flows": flows, "sectors": sectors}


def smaller(example):
    """Four industries in one year."""
    return {"flows": [row[:6] for row in example["flows"][:5]], "sectors": example["sectors"][:5]}
