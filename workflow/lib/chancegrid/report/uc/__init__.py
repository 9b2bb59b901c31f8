"""Unit commitment's part of the report."""
