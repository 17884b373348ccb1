"""The rules that `portance calc` runs. Each calls the functions that design whole buildings."""
