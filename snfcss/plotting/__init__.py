"""Matplotlib figures of matrices, tallies, frontiers and error rates.

Start at `pictures.py`, `frontier.py` and `error_rates.py`, which hold the public functions.
`sparse_images.py` draws a matrix of any size, `labels.py` shows a user's text safely, and
`figures.py` makes and saves a figure. Matplotlib is an optional extra, and is imported only when
something is drawn.
"""
