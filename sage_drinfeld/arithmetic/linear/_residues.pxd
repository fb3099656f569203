"""The loops on residues, which the spectral back end shares."""

cdef extern from "linear/residues.h" nogil:
    void centre_doubles(const double *, double *, ssize_t, ssize_t, ssize_t, ssize_t, double)
    void centre_doubles_to_floats(
        const double *, float *, ssize_t, ssize_t, ssize_t, ssize_t, double)
    void centre_floats(const float *, float *, ssize_t, ssize_t, ssize_t, ssize_t, double)
    ctypedef struct remainder_tables:
        ssize_t count
        const double *moduli
        const double *inverses
        const double *over_p
        const double *weights
    enum: RUN
    void reduce_row(const remainder_tables *, const double *, ssize_t, double *, ssize_t, double *)

cdef remainder_tables read_tables(tuple arrays) except *
