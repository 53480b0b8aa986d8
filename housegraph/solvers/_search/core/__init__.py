"""What the searches share: types, the clock, the workers, trial budgets and the auction."""
