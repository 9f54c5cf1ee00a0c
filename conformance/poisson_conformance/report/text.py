"""Users' text, made safe for a terminal."""

# A new line, the no-break spaces, and the joiners that some scripts and emoji need.
_HARMLESS = "\n\u00a0\u202f\u200c\u200d"


def printable(text: str) -> str:
    """Show control characters as escapes, so that a name or a message cannot drive the terminal."""
    return "".join(
        character if character.isprintable() or character in _HARMLESS else repr(character)[1:-1]
        for character in text
    )
