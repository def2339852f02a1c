"""Files as bytes and text, with no knowledge of codes.

Start at `source.py`, whose `Source` is what every reader is given. `text_encoding.py` decodes it,
and `json_object.py` parses and checks JSON. `names.py` says what a file's name means. For writing,
`in_memory.py` collects the bytes, and `atomic.py` puts them on the disk.
"""
