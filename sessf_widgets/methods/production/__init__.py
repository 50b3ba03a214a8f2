"""Surplus production models fitted to indices of abundance, as in Haddon's MQMF."""

from sessf_widgets.methods.production.assessment import ProductionResult, compute
from sessf_widgets.methods.production.settings import ProductionSettings

__all__ = ["ProductionResult", "ProductionSettings", "compute"]
