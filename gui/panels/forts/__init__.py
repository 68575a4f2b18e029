"""The pages of the Forts panel."""
