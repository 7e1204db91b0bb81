"""The only code that talks to R, and the one comparer of its answers with ours."""
