"""Exact linear algebra over the integers and modulo any n. Knows nothing of codes."""
