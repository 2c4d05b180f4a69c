"""Claims reserves from run-off triangles."""

VOCABULARY = {
    "triangle": "Origins in rows, oldest first, and lags in columns; a blank is not yet known, 0 is zero.",
    "kind": "incremental or cumulative. If omitted it is inferred and stated; give it when there are few lags.",
    "tail": 'The factor for development after the last lag, or "fit" for TAIL_FACTOR with its defaults.',
}
