"""IFC in: geometry, roles, materials and spaces."""
