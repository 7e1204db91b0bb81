"""Calls and values written as R source. Nothing here runs R."""
