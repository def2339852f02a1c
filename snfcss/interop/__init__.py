"""Convert codes to and from the objects of other packages.

Start at `galois_arrays.py`, on which `qldpc_codes.py` builds. Both packages are optional extras,
and are imported only when a conversion is asked for.
"""
