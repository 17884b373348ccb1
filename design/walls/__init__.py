"""Walls in concrete and masonry, with their lintels and ring beams, and parapets."""
