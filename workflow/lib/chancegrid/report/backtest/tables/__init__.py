"""A backtest's tables."""
