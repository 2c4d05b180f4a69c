"""The size of a motor market, and the premium for its perils."""

VOCABULARY = {
    "registrations": "Consecutive years and the cars registered in each, or a result of FLEET_PROJECTION.",
    "retirement": "The share of the fleet that leaves each year.",
}
