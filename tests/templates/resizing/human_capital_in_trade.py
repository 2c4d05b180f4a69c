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


def economy(exports, imports, years):
    """Farms give a tenth of their hours to the high-skilled and software houses a half; each supplies only itself."""
    flows = [["Rok", "Branża", "Farms", "Software"]]
    sectors = [["Rok", "Branża", "Traded", "Gross", "Domestic", "Sold", "Bought", "Degree", "School", "Basic"]]
    for year in years:
        flows += [[year, "Farms", 20, 0], [year, "Software", 0, 20]]
        for name, sold, bought, hours in zip(
            ("Farms", "Software"), exports, imports, ([10, 40, 50], [50, 40, 10]), strict=True
        ):
            sectors.append([year, name, 1, 100, 80 - sold, sold, bought, *hours])
    return {"flows": flows, "sectors": sectors}


def software_for_food(example):
    return economy([0, 40], [40, 0], [2023, 2020])


def like_for_like(example):
    return economy([20, 20], [10, 10], [2023])


STORIES = {
    software_for_food: ["In 2023, high-skilled workers gave 50.0%", "Imports are less", "0.04 times", "Degree has"],
    like_for_like: ["30.0% of the hours behind exports", "equally skill-intensive"],
}
