"""Every departure from R and every looser tolerance, filed by R package."""
