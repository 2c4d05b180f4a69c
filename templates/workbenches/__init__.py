"""A folder per method: templates that have no paper, declared as the studies are."""
