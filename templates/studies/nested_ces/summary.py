"""What the production functions say, for the Summary and the report."""

from quantsheet.templates.kit import AMOUNT, DECIMAL_2, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_largest, at_smallest, count_where, heading, heading_or

SCALE = "Returns to scale"
FIT = Chart(
    "Fitted against actual output",
    "scatter",
    [
        Series("out_residuals[Fitted]", "out_residuals[Actual]", name="Records"),
        Series("out_residuals[Actual]", "out_residuals[Actual]", name="Perfect fit", look="line"),
    ],
    "Actual {output:label}",
    "Fitted {output:label}",
)


def _estimate(row: str, column: str = "Estimate") -> str:
    """A blank, as for a parameter on a bound, is unknown."""
    cell = f"out_estimates[{row}, {column}]"
    return f"IF(ISNUMBER({cell}),{cell},NA())"


def _nested_input(place: int) -> str:
    """The last three rows of the estimates are the inputs' scales, in the order of the nesting."""
    return f'MID(INDEX(out_estimates,ROWS(out_estimates)-{3 - place},1),LEN("scale_")+1,255)'


_SCALES = f"out_fits_of_type[{SCALE}]"
_Z = f"({_SCALES}-1)/out_fits_of_type[Its standard error]"

FACTS = {
    "type_heading": heading_or("in_farms", 1, "the first"),
    "region_heading": heading("in_farms", 2),
    "year_heading": heading("in_farms", 3),
    "output": heading("in_farms", 4),
    "records": _estimate("n"),
    "r_squared": _estimate("R²"),
    "scale": _estimate(SCALE),
    "scale_error": _estimate(SCALE, "Standard error"),
    "excess": "fact_scale-1",
    "p": _estimate("Returns to scale less 1", "p-value"),
    "inner": _estimate("Elasticity within the pair"),
    "outer": _estimate("Elasticity of substitution"),
    **{f"input_{place}": _nested_input(place) for place in (1, 2, 3)},
    "groups": count_where(f"ISNUMBER({_SCALES})"),
    "above": count_where(f"{_Z}>1.96"),
    "below": count_where(f"{_Z}<-1.96"),
    **{
        f"{end}_{name}": pick(column, _SCALES)
        for end, pick in (("top", at_largest), ("bottom", at_smallest))
        for name, column in (("scale", _SCALES), ("region", "out_fits_of_type[2]"), ("year", "out_fits_of_type[3]"))
    },
}

SUMMARY = Summary(
    answer=[
        "For {type:label} in {region:label} in {year:period}, 1% more of every input goes with {scale:.2f}% more "
        "{output:label}.",
        Sentence(
            "Returns to scale are {excess:increasing|decreasing} at the 5% level (standard error {scale_error:.3f}, "
            "{p:p}).",
            "fact_p<0.05",
            "Constant returns to scale are not rejected at the 5% level (standard error {scale_error:.3f}, {p:p}).",
        ),
        Sentence(
            "The function pairs {input_1} with {input_2}: the elasticity of substitution is {inner:.2f} between them, "
            "and {outer:.2f} between the pair and {input_3}.",
            'in_nesting<>"none"',
        ),
        Sentence("The elasticity of substitution between any two inputs is {outer:.2f}.", 'in_nesting="none"'),
        Sentence(
            "Over the {groups} groups of this type, returns to scale run from {bottom_scale:.2f} "
            "({bottom_region:label}, {bottom_year:period}) to {top_scale:.2f} ({top_region:label}, "
            "{top_year:period}); at the 5% level they are increasing in {above:# group} and decreasing in {below}.",
            "fact_groups>1",
        ),
    ],
    figures=[
        KeyFigure(SCALE, "scale", DECIMAL_2, "1 is constant returns"),
        KeyFigure("Records", "records", AMOUNT, "{region:label}, {year:period}"),
        KeyFigure("Fit", "r_squared", "0.000", "R², fitted in {method}"),
        KeyFigure("Elasticity of substitution", "outer", DECIMAL_2, "1 is Cobb-Douglas"),
        KeyFigure("Elasticity within the pair", "inner", DECIMAL_2, "{input_1} and {input_2}"),
    ],
    chart=FIT,
    assumed=[
        "Columns go by position: {type_heading:label} is the type, {region_heading:label} the region, "
        "{year_heading:label} the year and {output:label} the output. The options type, region and year pick the "
        "group.",
        Sentence(
            "The nesting with the highest R² is taken; the standard errors do not allow for that choice.",
            'in_nesting="best"',
        ),
        Sentence(
            "As in the paper, squared errors are in levels, so the largest producers weigh most, and the standard "
            "errors assume an equal scatter for all. Set the option method to logs if it grows with size.",
            'in_method="levels"',
        ),
        Sentence(
            "Some parameter of the chosen group is on a bound or not identified, so its elasticities are doubtful.",
            count_where('(out_estimates[Flag]<>"none")*(out_estimates[Flag]<>"")') + ">0",
        ),
    ],
)

METHOD = (
    "Sato's two-level CES function joins two inputs into a pair, and the pair with the third input. It is fitted to "
    "each group of records by nonlinear least squares, from a global search, with the inputs divided by their "
    "geometric means. Unless the nesting is fixed, all three are fitted and the one with the highest R² is taken. "
    "Returns to scale are the function's degree of homogeneity, and are tested against 1 by a two-sided test. The fit "
    "describes how output varies between producers; it does not allow for their choosing inputs by their "
    "productivity."
)
