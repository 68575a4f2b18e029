"""What the pointer does on the canvas: the tools, and one file for each gesture."""
