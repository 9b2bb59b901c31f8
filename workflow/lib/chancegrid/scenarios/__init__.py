"""Wind samplers."""
