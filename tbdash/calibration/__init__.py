"""Fitting a model to a country's targets, and the parameter sets that result."""
