"""Outputs in the user's language. Portance works in English, and its text is translated as it is shown."""
