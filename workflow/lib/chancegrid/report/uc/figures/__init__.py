"""The figures of unit commitment."""
