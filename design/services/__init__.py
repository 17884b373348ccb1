"""Power, water, drains and the septic tank, from a building's fixtures and rooms."""
