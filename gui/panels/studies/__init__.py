"""The pages of the Studies panel, each of which runs one longer piece of work on the problem and shows it."""
