r"""
Internal: batches of elements of `\GF{p}[z]/(f)`, as NumPy arrays.

This layer knows nothing of Drinfeld modules and never imports Sage, whose
libraries are not safe outside the main thread. Executors may run it anywhere.
"""
