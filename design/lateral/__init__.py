"""The building under wind and earthquake: its 3D frame, and the forces in each member."""
