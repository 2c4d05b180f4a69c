"""The example that the workbenches for a cross-section share."""

STATES_FILE = "states-2009.csv"
STATES_CREDIT = (
    "The 50 US states and the District of Columbia, with their census regions: violent crimes and murders per 100,000 "
    "people in 2009, and the other columns in per cent. From the US Census Bureau, by way of statsmodels' statecrime; "
    "public domain."
)
