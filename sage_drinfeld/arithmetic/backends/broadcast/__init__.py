r"""
Compiled loops over arrays, which the back ends ``words`` and ``binary`` share.

Each of those back ends supplies a *core*: a compiled class that computes with one element of
`\GF{p}[z]/(f)` at a time. ``_broadcast.pxd`` lists what a core must do. This folder extends those
operations to whole arrays, with NumPy's rules of broadcasting. The last axis of an array holds one
element, as ``width`` words of 64 bits.
"""
