"""Choosing the sections of members."""
