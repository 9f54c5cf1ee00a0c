"""Getting numbers from a function or a program, exactly as it gives them."""
