"""The compiled core: the model's equations, a guide for its yearly states, and Metropolis–Hastings steps.

Throughout, x is ln P, the log of biomass as a share of K, and catches are multiples of
`StateSpaceModel.unit`.
"""
