"""Rankings of objects by several criteria."""

VOCABULARY = {
    "data": "Objects in rows and criteria in columns.",
    "directions": "Per column, or one for all: max (also benefit, stymulanta, s), min (cost, destymulanta, d), or a "
    "number, the best value.",
    "norm": "How the columns are scaled; see NORMALIZE.",
    "quartiles": "inclusive, as QUARTILE.INC, or exclusive, as QUARTILE.EXC.",
    "step": "Distance kept between capped outliers, in the variable's units: one number, or one per column.",
    "weights": "A number per column, of which only proportions matter, or a method of VARIABLE_WEIGHTS. "
    "Equal if omitted.",
}
