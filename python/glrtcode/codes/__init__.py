"""GF(2) algebra, codes, frame layouts and the catalogue."""
