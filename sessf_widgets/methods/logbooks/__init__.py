"""From shots to advice: a standardised index, gear efficiency, and density, biomass and F."""
