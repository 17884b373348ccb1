"""Who rests on whom, and the takedown along that graph."""
