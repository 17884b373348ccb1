"""The drawings: sheets described once as plain data, then written as DXF and as PDF."""
