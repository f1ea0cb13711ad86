//! The bulk field operations on every kernel path that the machine supports.
//!
//! A benchmark is named `operation/path/order`. Its throughput counts field operations: one sum,
//! or one multiply-add. To see one field: `cargo bench -p agcodes-benches --bench kernels -- '/49$'`.

use std::hint::black_box;
use std::time::Duration;

use agcodes::field::{
    Field, FiniteField, KernelPath, Matrix, Random, Rows, RowsMut, Word, prime_power, with_field,
};
use criterion::{BenchmarkId, Criterion, Throughput};

const ROW_BYTES: usize = 4096;
/// Target rows, source rows and row length.
const SHAPES: [[usize; 3]; 3] = [[1, 64, 256], [7, 7, 170], [192, 192, 192]];
const RANK_SIZE: usize = 512;

/// GF(q) and GF(q²) for every prime power q up to 32, and then larger fields in common use.
fn orders() -> Vec<u64> {
    let small = (2..=32).filter(|&q| prime_power(q).is_some()).flat_map(|q| [q, q * q]);
    let mut orders: Vec<_> =
        small.chain([251, 2401, 4096, 65521, 65536, 65537, (1 << 31) - 1]).collect();
    orders.sort_unstable();
    orders.dedup();
    orders
}

fn bench_field<W: Word>(criterion: &mut Criterion, field: &FiniteField<W>) {
    let mut bench = |operation: &str, count: usize, work: &mut dyn FnMut()| {
        let id = BenchmarkId::new(field.kernel_path().name(), field.order());
        let mut group = criterion.benchmark_group(operation);
        group.throughput(Throughput::Elements(count as u64));
        group.bench_function(id, |bencher| bencher.iter(&mut *work));
    };
    let mut random = Random::new(1);
    let len = ROW_BYTES / size_of::<W>();
    let [mut y, a, b] = [(); 3].map(|()| random.elements(field, len));
    let c = field.primitive_element();
    bench("add_assign", len, &mut || field.add_assign(&mut y, &a));
    bench("add_scaled", len, &mut || field.add_scaled(&mut y, c, &a));
    bench("add_products", len, &mut || field.add_products(&mut y, &a, &b));
    bench("dot", len, &mut || _ = black_box(field.dot(&a, &b)));
    for [m, k, n] in SHAPES {
        let [mut y, a, b] = [m * n, m * k, k * n].map(|len| random.elements(field, len));
        bench(&format!("product {m}x{k}x{n}"), m * k * n, &mut || {
            let target = RowsMut::new(&mut y, m, n);
            field.add_matrix_product(target, Rows::new(&a, m, k), Rows::new(&b, k, n));
        });
    }
    if [49, 256].contains(&field.order()) {
        let matrix = Matrix::from_fn(field, RANK_SIZE, RANK_SIZE, |_, _| random.element(field));
        bench("rank", RANK_SIZE.pow(3) / 3, &mut || _ = black_box(matrix.rank()));
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2000)
        .warm_up_time(Duration::from_millis(50))
        .measurement_time(Duration::from_millis(200))
        .configure_from_args();
    for order in orders() {
        for path in KernelPath::supported() {
            with_field!(order, |field| {
                bench_field(
                    &mut criterion,
                    &field.with_kernel_path(path).expect("a supported path"),
                );
            })
            .expect("a field");
        }
    }
    criterion.final_summary();
}
