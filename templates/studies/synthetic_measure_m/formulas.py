"""The two measures of one year, for the user's data and for the paper's."""


def measure_q(ratios: str, directions: str, view: str = "ranking") -> str:
    return f'SYNTHETIC_INDEX({ratios},{directions},"equal","minmax","sum","show={view}")'


def measure_m(ratios: str, directions: str, critical: str, year: int | str, view: str = "ranking") -> str:
    return f'SYNTHETIC_INDEX({ratios},{directions},"equal","critical","mean",TABLE_COLUMNS({critical},{year}),"{view}")'


def sector_means(scores: str, sectors: str) -> str:
    return f'GROUP_STATS(TABLE_COLUMNS({scores},"Score"),{sectors},"mean")'
