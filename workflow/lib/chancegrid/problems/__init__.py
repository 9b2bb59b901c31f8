"""The problems, and the components that they share."""
