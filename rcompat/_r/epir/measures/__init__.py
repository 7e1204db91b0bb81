"""The right formulas of the measures of association."""
