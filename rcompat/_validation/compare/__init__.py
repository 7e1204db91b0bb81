"""Proving a port against its R original."""
