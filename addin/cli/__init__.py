"""The quantsheet command."""
