"""BAEL 91, revised 99, with DTU 13.12 for footings. docs/design-rules.md says how far each value is confirmed."""
