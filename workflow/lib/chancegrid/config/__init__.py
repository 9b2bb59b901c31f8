"""The workflow's config: its keys, and the reader that checks them."""
