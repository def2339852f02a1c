"""The congruences of a code, and the space of their solutions."""
