"""Small broken implementations."""

CATALOGUE = ()
