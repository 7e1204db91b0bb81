"""The functions of base that recode a column of observations."""
