"""What is said about camps, people and items. Each kind has its evidence, condition and words."""
