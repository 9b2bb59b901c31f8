"""The independent checks and costs of thermal units and batteries, in numpy alone."""
