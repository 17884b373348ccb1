"""From elements as drawn to members in one form, with overlaps counted once."""
