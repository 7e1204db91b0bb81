"""The functions of base that make and reshape tables."""
