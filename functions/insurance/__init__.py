"""The market for motor insurance, and its premiums."""
