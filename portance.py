"""Portance: from an IFC model to a designed, measured and priced structure.

study = portance.run("hotel.ifc")
study.members.query("status == 'fail'")
study.save("out")
"""

from design.model.errors import InputError
from design.model.settings import Settings
from pipeline.comparison import Comparison, compare
from pipeline.study import Study, run

__all__ = ["Comparison", "InputError", "Settings", "Study", "compare", "run"]
