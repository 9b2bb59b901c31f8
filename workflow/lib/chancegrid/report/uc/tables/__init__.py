"""The tables of unit commitment."""
