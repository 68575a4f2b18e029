"""Guest panels, each of which runs one longer piece of work on the problem and shows it."""
