"""The two models of Clark et al. 2023, `global` and `india`, on one kernel."""
