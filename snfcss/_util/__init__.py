"""Small helpers that every layer may use. None of them depends on a code or a field.

    arguments, limits          What is refused: bad integers, and sizes past docs/limits.md.
    wording, sizes, display    How values, groups and whole objects are written for the user.
    notes, context             Remarks that do not stop the work, and where they are sent.
    frozen, caches             Immutable objects, and their cached properties.
    extras, types              Optional packages, and the shared type aliases.

Only `frozen` and `types` import NumPy, so the command line can use the rest and start quickly.
"""
