"""The engineering. Lengths are in m, forces in kN, stresses in MPa and bar areas in cm²."""
