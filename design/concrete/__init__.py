"""Design of concrete members, a file for each kind."""
