"""To be described."""

from snfcss._old_paths import keep_old_path

keep_old_path(__name__)
