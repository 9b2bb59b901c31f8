"""One path from options to a verified result, for any problem."""
