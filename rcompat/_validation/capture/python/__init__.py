"""Running a port in Python, and recording its statistics."""
