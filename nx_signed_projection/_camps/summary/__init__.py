"""What there is to say of the camps: one description, which the text and the page both show."""
