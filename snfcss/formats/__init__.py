"""Codes and extensions as files. docs/formats.md specifies each format for its users.

Start with `table.py`. It lists the formats, and its class `Format` says how to add one. The table
names each format's functions by strings of the form "module.function", so a search for a reader's
callers ends there.

- `load.py` and `save.py` are the ways in: from names of files to a code, and back.
- Each other module here is one format, such as `alist.py` or `pauli.py`. A few formats have two
  modules, where one builds on the other, as `mtxe.py` does on `matrix_market.py`.

The subfolders hold what the formats share:

- `files/`: a file's bytes and text, what its name says, and atomic writing.
- `text/`: lines, margins (titles, labels and index columns) and numbers. It alone decides what
  may be skipped in a text file.
- `contents/`: from what was read to matrices and codes.
- `loading/`: from names and folders to a code. These are the steps of `load.py`.
"""
