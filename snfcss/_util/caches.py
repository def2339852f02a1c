"""What an object keeps in its `cached_property` attributes."""

from functools import cached_property


def is_cached(instance: object, name: str) -> bool:
    """Whether this cached property has been computed, so that reading it takes no time."""
    return name in vars(instance)


def state_without_caches(instance: object) -> dict[str, object]:
    """A `__getstate__` for what is sent to workers: small, and safe while threads fill caches."""
    state = vars(instance).copy()
    return {
        name: value
        for name, value in state.items()
        if not isinstance(getattr(type(instance), name, None), cached_property)
    }
