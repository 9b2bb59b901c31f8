"""From input files to result files: the functions that the commands and the rules call."""
