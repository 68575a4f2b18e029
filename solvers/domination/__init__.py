"""What is true of domination alone: Lagrangian bounds, prices on edges, and the papers' methods."""
