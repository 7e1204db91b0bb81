"""Pictures of labelled numbers, drawn with matplotlib. Knows no result."""
