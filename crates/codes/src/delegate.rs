//! Codes that are a named form of another code.

/// Implements [`Code`](crate::Code) for `$name<F>` through the code that its `inner()` returns,
/// with any further methods in braces.
macro_rules! delegate_code {
    ($name:ident $({ $($method:item)* })?) => {
        impl<F: Field> Code<F> for $name<F> {
            fn field(&self) -> &F {
                self.inner().field()
            }

            fn length(&self) -> usize {
                self.inner().length()
            }

            fn dimension(&self) -> usize {
                self.inner().dimension()
            }

            fn designed_distance(&self) -> i64 {
                self.inner().designed_distance()
            }

            fn encode(&self, message: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
                self.inner().encode(message)
            }

            fn message(&self, codeword: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
                self.inner().message(codeword)
            }

            fn encode_systematic(
                &self,
                message: &[F::Element],
            ) -> Result<Vec<F::Element>, CodeError> {
                self.inner().encode_systematic(message)
            }

            fn information_set(&self) -> Result<Vec<usize>, CodeError> {
                self.inner().information_set()
            }

            fn syndrome(&self, word: &[F::Element]) -> Result<Vec<F::Element>, CodeError> {
                self.inner().syndrome(word)
            }

            fn generator_matrix(&self) -> Result<agcodes_field::Matrix<F>, CodeError> {
                self.inner().generator_matrix()
            }

            fn parity_check_matrix(&self) -> Result<agcodes_field::Matrix<F>, CodeError> {
                self.inner().parity_check_matrix()
            }

            fn batch_tables(&self) -> Option<&$crate::BatchTables<F>> {
                self.inner().batch_tables()
            }

            $($($method)*)?
        }
    };
}

pub(crate) use delegate_code;
