"""Countries, demography, contacts, targets and unit costs."""
