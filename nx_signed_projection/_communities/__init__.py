"""Communities in any signed graph. Nothing here knows about projections."""
