"""Methods that find optimal sets, and the worker processes that run them. No Qt."""
