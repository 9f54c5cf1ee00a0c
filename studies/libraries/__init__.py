"""What the suite finds in real libraries."""
