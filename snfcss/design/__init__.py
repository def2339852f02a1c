"""Distances, and the search for extensions that are better codes."""
