"""Matrices and vectors of digits modulo ``p``, and the residues that keep their products exact."""
