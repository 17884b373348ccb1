"""Wind codes: the pressure on a building at each height."""
