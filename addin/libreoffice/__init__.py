"""Live formulas in LibreOffice Calc: the extension, the process that answers it, and .ods templates."""

# Documents store a call under this prefix, so it never changes.
STORED_PREFIX = "ORG.QUANTSHEET.IMPL.F"
# Calc calls no add-in with an error among its arguments, so templates hand over this text in an error's place.
ERROR_MARK = "<Quantsheet: an error value>"
