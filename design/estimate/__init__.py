"""Quantities and prices."""
