"""Data envelopment analysis."""

VOCABULARY = {
    "inputs": "What each unit uses: a row per unit and a column per input, none negative.",
    "outputs": "What each unit produces: a row per unit and a column per output, none negative.",
    "returns_to_scale": "crs constant (CCR), vrs variable (BCC), nirs non-increasing or ndrs non-decreasing.",
    "orientation": "input asks how far inputs could shrink, output how far outputs could grow.",
}
