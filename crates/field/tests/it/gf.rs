//! Elements of compile-time fields, alone and in arrays.

use agcodes_field::ndarray::{Array2, array};
use agcodes_field::{Field, Field64, Gf, GfField, Matrix, Random, check_field};

#[test]
fn compile_time_fields_obey_the_laws() {
    check_field(&GfField::<49>, 1).unwrap();
    check_field(&GfField::<1024>, 1).unwrap();
    check_field(&GfField::<65537>, 1).unwrap();
    // 2 and 61 share a bucket in the table of fields.
    assert_eq!(GfField::<2>.modulus(), Field64::new(2).unwrap().modulus());
    assert_eq!(GfField::<61>.modulus(), Field64::new(61).unwrap().modulus());
}

#[test]
fn operators_read_like_mathematics() {
    let a = Gf::<9>::generator();
    assert_eq!(a * a, a + Gf::ONE);
    assert_eq!((a - Gf::ONE, -a, Gf::ONE / a), (Gf::new(5), Gf::new(6), Gf::new(5)));
    let units: Vec<_> = (1..9).map(Gf::<9>::new).collect();
    assert_eq!((units.iter().sum(), units.iter().product()), (Gf::ZERO, -Gf::<9>::ONE));
    assert!(Gf::<9>::try_from(9).is_err() && Gf::<9>::ZERO.inverse().is_none());
}

#[test]
#[should_panic(expected = "division by zero in GF(7)")]
fn division_by_zero_panics() {
    let _ = Gf::<7>::ONE / Gf::ZERO;
}

#[test]
fn arrays_and_matrices_agree() {
    let mut random = Random::new(2);
    let a = Array2::from_shape_simple_fn((9, 14), || random.element(&GfField::<49>));
    let matrix = Matrix::from(&a);
    assert_eq!(Matrix::from(&a.t()), matrix.transpose());
    assert_eq!((&matrix * &matrix.transpose()).to_array(), a.dot(&a.t()));
    assert_eq!(a.dot(&matrix.right_kernel().to_array().t()), Array2::zeros((9, 5)));
    let system = Matrix::from(&array![[1, 2], [3, 4]].mapv(Gf::<7>::new));
    assert_eq!(system.solve_right(&[Gf::new(5), Gf::new(4)]), Some(vec![Gf::new(1), Gf::new(2)]));
}
