"""Running a script or a document in R, and recording its statistics."""
