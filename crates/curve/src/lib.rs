//! Function fields of curves over finite fields: places, divisors and Riemann-Roch spaces.
