"""Running a user's script, in R or in Python, and recording the statistics that it computes."""
