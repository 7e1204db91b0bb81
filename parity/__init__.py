"""The parity harness: generate tables, ask R, compare, record and report."""
