"""The transmission models: numerics only. Each turns parameter sets and a scenario into Outcomes."""
