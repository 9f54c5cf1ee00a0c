"""Results as text, JSON and HTML. Nothing else in the package formats a report."""
