"""What is true of forcing rules alone: their reductions, and the models of Brimkov, Fast and Hicks."""
