"""Pension funds: members' transfers and unit prices."""

VOCABULARY = {
    "matrix": "A square table of members who moved; a blank is none, and the diagonal is left out.",
    "rows": "to if the rows are the funds joined, from if they are the funds left. It is never inferred.",
}
