"""What a call gave, in one form for R and for rcompat."""
