"""Materials, uses, load cases, degression and combinations."""
