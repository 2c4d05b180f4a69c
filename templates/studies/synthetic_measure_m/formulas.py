"""The two measures of one year, for the user's data and for the paper's."""


def measure_q(ratios: str, directions: str, view: str = "summary") -> str:
    return f'SYNTHETIC_INDEX({ratios},{directions},"equal","minmax","sum","show={view}")'


def measure_m(ratios: str, directions: str, critical: str, view: str = "summary") -> str:
    return f'SYNTHETIC_INDEX({ratios},{directions},"equal","critical","mean",{critical},"{view}")'
