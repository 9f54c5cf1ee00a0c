"""Plan, draw, summarise, judge and confirm. Import the modules; this file stays light for the plugin."""
