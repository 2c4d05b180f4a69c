"""Choosing among alternatives and plans: pairwise comparisons, fuzzy ratings, staged plans and variants."""

VOCABULARY = {
    "scale": "chen7, saaty9, or a range of code, optional description and three or four vertices.",
    "numbers": "A row per fuzzy number: an optional label, then one a;b;c cell or three or four vertex columns.",
    "hierarchy": "Rows of item and parent. Items whose parent is * are compared under every leaf.",
    "random_index": "The table of the random index RI, in CR = CI / RI: saaty or alonso_lamata.",
    "demand": "Demand in each stage.",
    "moves": "Rows of stage, state, decision and next state, then a column per criterion.",
    "criteria": "In order of importance, rows of a column's name, max (default) or min, and sum (default) or mean.",
}
