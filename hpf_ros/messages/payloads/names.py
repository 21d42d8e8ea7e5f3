"""Find names in a message, whose publisher may use any order."""

from collections.abc import Sequence

from hpf_core.errors import InputError

_MOST_NAMED = 5  # in an error


def places_of(names: Sequence[str], *, among: Sequence[str]) -> list[int]:
    places = {name: place for place, name in enumerate(among)}
    if missing := [name for name in names if name not in places]:
        raise InputError(f"the message lacks {', '.join(missing[:_MOST_NAMED])}")
    return [places[name] for name in names]
