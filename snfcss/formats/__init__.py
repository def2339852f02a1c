"""One module for each file format, behind `load.py` and `save.py`. See docs/formats.md."""
