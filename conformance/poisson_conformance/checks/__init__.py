"""Observations, which turn draws into samples, and expectations, which summarise and test them."""
