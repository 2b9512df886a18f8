"""What the commands tell: the camps of a link graph as text, the picture, and the page."""
