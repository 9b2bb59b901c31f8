"""Tables: one model, written as CSV, Markdown and LaTeX, and shown on the page."""
