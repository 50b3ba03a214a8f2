"""Stock reduction analysis (SRA) from a catch history: Zhou et al. (2013) §5.6 and §5.7."""

from sessf_widgets.methods.sra.assessment import SraResult, compute
from sessf_widgets.methods.sra.settings import SraSettings

__all__ = ["SraResult", "SraSettings", "compute"]
