"""Design of footings."""
