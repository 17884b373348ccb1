"""Continuous beams and plates, free of any design code."""
