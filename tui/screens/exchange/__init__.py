"""Exchange with other sites."""

from tui.screens.exchange.card import ExchangeCard

__all__ = ["ExchangeCard"]
