"""From a decision to ties, with what describes their nodes and items."""
