"""Design rules as pure functions, a package for each edition."""
