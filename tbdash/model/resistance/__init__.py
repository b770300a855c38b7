"""Drug-susceptible and drug-resistant TB in India and China (Weerasuriya et al. 2021)."""
