"""One module for each file format, behind `load.py` and `save.py`. See docs/formats.md.

`table.py` lists the formats. `margins.py` decides, for every text format, what may be skipped.
"""
