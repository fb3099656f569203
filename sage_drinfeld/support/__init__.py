"""
Internal: services that every other folder may use. None of them is mathematics.

They handle Ctrl-C, threads, memory, limits on sizes, progress bars, pickles, type annotations, and
the differences between versions of Sage. Two terms recur:

- The *kernel* is the optional compiled part of the package. Everything also runs without it.
- The *main thread* is Python's first thread. Only there is it safe to call Sage and PARI, and only
  there does Python handle signals.

Only :mod:`.versions` needs Sage.
"""
