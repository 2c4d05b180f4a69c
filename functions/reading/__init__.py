"""The one reader of tables, for cells and DataFrames alike: headers, labels, totals, numbers in text and pairing."""
