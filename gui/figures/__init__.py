"""Exported figures: the formats that Qt paints, and the dialog."""
