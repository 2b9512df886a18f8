"""Maximum-entropy null models: their names, solvers and public face."""
