"""Users' tables and case formats, read into typed objects."""
