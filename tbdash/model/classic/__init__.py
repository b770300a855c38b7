"""The five-state model of Knight et al. 2014. docs/classic.md describes it."""
