"""Distances, and the search for extensions that are better codes."""

from snfcss._old_paths import keep_old_path

keep_old_path(__name__)
