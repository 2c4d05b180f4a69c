"""Live formulas in LibreOffice Calc: the extension, the process that answers it, and .ods templates."""

# Calc calls no add-in with an error among its arguments, so templates hand over this text in an error's place.
ERROR_MARK = "<Quantsheet: an error value>"
