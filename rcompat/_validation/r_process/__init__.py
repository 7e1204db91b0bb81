"""Finding the user's R, and running it as a child process."""
