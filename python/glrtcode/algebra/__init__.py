"""Bits, matrices and polynomials over finite fields, and the arithmetic of evidence."""
