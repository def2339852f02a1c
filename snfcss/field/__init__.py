"""The fields GF(2^m): their polynomials, arithmetic on arrays, and rank."""
