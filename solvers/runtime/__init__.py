"""What every method runs on: events, workers and their supervisor, CBC, and compiled kernels."""
