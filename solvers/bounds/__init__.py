"""Lower bounds that come with a witness."""
