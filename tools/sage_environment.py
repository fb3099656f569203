"""The global names of Sage, with our class as ``DrinfeldModule``."""

from sage.repl.ipython_kernel.all_jupyter import *  # noqa: F403

from sage_drinfeld import DrinfeldModule  # noqa: F401
