"""A formula that makes a function read a table's first column as labels."""


def labelled(table: str, thing: str) -> str:
    """The range with "THING id" in its corner: codes under a heading of the user's own could pass for a variable."""
    corner = f"(ROW({table})=MIN(ROW({table})))*(COLUMN({table})=MIN(COLUMN({table})))"
    return f'IF({corner},"{thing} id",IF({table}="","",{table}))'
