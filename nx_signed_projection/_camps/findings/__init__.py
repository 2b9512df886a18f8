"""Each kind of finding, with its evidence, its condition and its words in one place."""
