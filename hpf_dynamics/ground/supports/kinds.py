"""The kinds of support, as bits that add up."""

FEET_ALONE = 0
SEAT = 1
LEFT_KNEE = 2
RIGHT_KNEE = 4
BACKREST = 8
LEANING = 16  # on the hands or the trunk, which the motion cannot tell apart
LYING = 32
UNWEIGHED = 64  # with any of those, if a foot is predicted

KNEES = (LEFT_KNEE, RIGHT_KNEE)

_WORDS = {
    LYING: "lies",
    SEAT: "sits",
    BACKREST: "leans back",
    LEFT_KNEE | RIGHT_KNEE: "kneels",
    LEANING: "leans on something",
}


def in_words(support: int) -> str:
    """What the person does, as in "kneels and leans on something"."""
    if support & SEAT:  # on the floor, if the knees are down too
        support &= ~(LEFT_KNEE | RIGHT_KNEE)
    return " and ".join(words for bits, words in _WORDS.items() if support & bits)
