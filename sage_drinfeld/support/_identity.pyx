# cython: language_level=3, auto_pickle=False
"""The compiled twin of the class in ``identity.py``."""

from cpython.object cimport Py_EQ, Py_NE


cdef class OneOfItsType:
    def __richcmp__(self, other, int op):
        if op != Py_EQ and op != Py_NE:
            return NotImplemented
        is_equal = self is other if type(self) is type(other) else self._equals(other)
        return is_equal == (op == Py_EQ)
