"""The global names of Sage, with our ``DrinfeldModule`` and ``CarlitzModule``."""

from sage.repl.ipython_kernel.all_jupyter import *  # noqa: F403

from sage_drinfeld import CarlitzModule, DrinfeldModule  # noqa: F401
