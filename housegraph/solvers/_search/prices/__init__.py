"""The search over houses and their prices, for subsidies in the paper's model."""
