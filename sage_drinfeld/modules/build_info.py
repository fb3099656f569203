"""
The function ``build_info``, which reports the versions in use and the state of the kernel.
"""

import platform
from importlib.metadata import version

from sage.version import version as sage_version

from .. import __version__
from ..arithmetic.instructions import instructions
from ..support import compiled


def build_info() -> dict[str, object]:
    """
    Return the versions in use, and the state of the compiled kernel.

    OUTPUT: a dictionary. Its entry ``"kernel"`` tells whether the kernel is loaded,
    ``"reason"`` tells why not, and ``"instructions"`` lists the processor's special
    instructions that it uses.

    EXAMPLES::

        sage: from sage_drinfeld import build_info
        sage: info = build_info()
        sage: sorted(info)
        ['cysignals', 'instructions', 'kernel', 'numpy', 'python', 'reason', 'sage',
         'sage_drinfeld', 'threadpoolctl']
        sage: info["kernel"] == (info["reason"] is None)
        True
    """
    return {
        "sage_drinfeld": __version__,
        "sage": sage_version,
        "python": platform.python_version(),
        **{name: version(name) for name in ("numpy", "cysignals", "threadpoolctl")},
        "kernel": not compiled.reasons,
        "reason": next(iter(compiled.reasons.values()), None),
        "instructions": instructions(),
    }
