"""The public data behind the default and the paper study."""
