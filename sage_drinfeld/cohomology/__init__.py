"""
Internal: Musleh and Schost's paper, in Sage's own rings.

This layer shares no algorithm with ``evaluation``, so each checks the other.
"""
