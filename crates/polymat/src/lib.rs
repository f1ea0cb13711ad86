//! Polynomials and polynomial matrices over finite fields.
