"""The suites. Each module lists its own in SUITES, and the harness finds them."""
