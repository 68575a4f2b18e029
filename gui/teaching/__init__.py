"""Lessons, exercises, comparing rules, presenting, and the Help pages."""
