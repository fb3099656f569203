"""Internal: points, endomorphism rings and isogenies."""
