"""Earthquake codes: the action, and the detailing that goes with it."""
