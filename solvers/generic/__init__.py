"""Methods for any rule. They know a rule only by its rows, and by what a chosen vertex reaches."""
