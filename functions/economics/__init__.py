"""Growth, trade, production and demand."""

VOCABULARY = {
    "flows": "Deliveries between domestic industries: suppliers in rows, and users in columns in the same order.",
    "output": "The gross output of each industry.",
    "factors": "What each industry uses or emits, a column per factor: amounts such as hours, not shares of output.",
}
