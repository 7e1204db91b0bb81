"""Running a user's script, and recording its statistical calls."""
