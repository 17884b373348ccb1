"""Where each bar of the schedule lies in its member."""
