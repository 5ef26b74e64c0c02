"""Distance laws and test design: numbers in, numbers out."""
