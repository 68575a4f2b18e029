"""What a picture of a run holds and how it looks, for the canvas and for exported figures alike."""
