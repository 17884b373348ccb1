"""A twelve-storey tower with a central core and five basements."""
