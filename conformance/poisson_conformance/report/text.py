"""Users' text, made safe for a terminal."""


def printable(text: str) -> str:
    """Show control characters as escapes, so that a name or a message cannot drive the terminal."""
    return "".join(
        character if character.isprintable() or character == "\n" else repr(character)[1:-1]
        for character in text
    )
