"""The facts that studies of clusters share."""

from quantsheet.templates.kit import Result, When
from quantsheet.templates.kit.phrases import at_largest, at_smallest, column_headed, column_span, largest, smallest

NUMBERS_ARE_CHOSEN = (
    "Clustering always gives groups, even in data that have none. A mean silhouette above 0.5 is read as a clear "
    "structure, and one of 0.25 or less as none."
)


def separation_facts(quality: str) -> dict[str, str]:
    """The mean silhouette of a CLUSTER_QUALITY table, and Kaufman and Rousseeuw's reading of it."""
    silhouette = f"{quality}[Mean silhouette, Value]"
    return {
        "silhouette": f"IF(ISNUMBER({silhouette}),{silhouette},NA())",
        "separated": 'IF(fact_silhouette>0.5,"well",IF(fact_silhouette>0.25,"only weakly","not clearly"))',
    }


def contrasts(means: str) -> Result:
    """The least and the greatest of each column of a table of means by group."""
    variables = column_span(means, 2, f"COLUMNS({means})")
    one_group = f'IF(ROW({column_span(means, 1, 1)})=MIN(ROW({means})),"Group","means")'
    return Result(
        "contrasts",
        "How far the groups' means differ",
        f"GROUP_STATS({variables},{one_group})",
        "rows",
        when=When(f"ROWS({means})>2", "Off: there is only one group."),
        reported=False,
        quiet=True,
    )


def contrast_facts(means: str) -> dict[str, str]:
    """The variable on which the groups differ most, and the groups at its ends."""
    values = column_headed(means, "fact_contrast")
    return {
        "contrast": at_largest("out_contrasts[1]", "out_contrasts[Maximum]-out_contrasts[Minimum]"),
        "high": largest(values),
        "low": smallest(values),
        "high_group": at_largest(f"{means}[#labels]", values),
        "low_group": at_smallest(f"{means}[#labels]", values),
    }
