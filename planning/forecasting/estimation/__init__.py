"""How models get their parameters: the costs, the optimiser and the recursions they fit."""
