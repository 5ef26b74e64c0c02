"""Files and audio in; bits, soft symbols or packets out."""
