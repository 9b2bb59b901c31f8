"""A backtest's figures."""
