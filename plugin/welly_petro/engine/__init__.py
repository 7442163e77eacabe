"""Runs a recipe on named arrays. It knows no model, curve name or field."""
