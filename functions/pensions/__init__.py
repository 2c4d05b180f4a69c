"""Pension funds: members' transfers and unit prices."""

VOCABULARY = {
    "holdings": "The funds' numbers of units or net assets, laid out like the prices.",
    "kind": "Whether the holdings are units or assets.",
    "matrix": "A square table of members who moved; a blank is none, and the diagonal is left out.",
    "mergers": "Three columns: the fund that merged, the fund that it merged into, and the period.",
    "transfers": (
        "Rows of period, to, from and count; headings such as From and To decide the order of those two. A missing "
        "pair is 0 and a repeated one is added up. Periods that are not dates or numbers must appear oldest first."
    ),
    "prices": "Unit prices, a column per fund, with or without dates.",
    "rows": "to if the rows are the funds joined, from if they are the funds left. auto follows a corner such as "
    "From \\ To, and otherwise means to.",
}
