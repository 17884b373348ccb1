"""What the site needs from a bill: orders, a cutting plan, a programme, and its effect on the environment."""
