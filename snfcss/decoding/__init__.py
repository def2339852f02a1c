"""Joint belief propagation over GF(2^m), and the shots that measure how well it decodes."""

from snfcss._old_paths import keep_old_path

keep_old_path(__name__)
