"""The independent check of a promise. It shares no code with the models."""
