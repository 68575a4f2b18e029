"""What the domination kernels say of a column, and the cost that stands for none."""

#: A column's status: undecided, chosen, or ruled out.
FREE, IN, OUT = 0, 1, 2

#: Above every packed cost.
NEVER = 2**62
