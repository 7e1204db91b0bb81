"""What a comparison came to, as text, JSON and HTML."""
