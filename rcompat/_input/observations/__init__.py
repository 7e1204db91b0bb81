"""Input with one value a subject, turned into levels and counted."""
