"""Ways to present a study. They compute nothing."""
