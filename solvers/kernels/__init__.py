"""Compiled kernels that several families share. Import this only in a worker."""
