"""The names under which a release pickled classes that have since moved."""

import sys
from types import ModuleType

from .membership_by_distance import DistanceTest
from .sampling import RoundedBasis

#: For each module that is gone, the classes that a pickled `Component` may look for in it.
FORMER_MODULES: dict[str, dict[str, type]] = {
    "rounded_basis": {"RoundedBasis": RoundedBasis},
    "rounded_frame": {"RoundedFrame": DistanceTest},
}


def keep_former_names() -> None:
    """`pickle` imports this package before a module in it, and then finds these stand-ins."""
    for name, classes in FORMER_MODULES.items():
        module = ModuleType(f"{__package__}.{name}")
        vars(module).update(classes)
        sys.modules[module.__name__] = module
