"""`rcompat check`: run a user's R script, and repeat in rcompat every test that it computed."""
