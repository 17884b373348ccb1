"""The same building in each option, at one scope and one set of prices."""
