"""Readers of bit files, and SigMF annotations."""
