//! Checks the prices in `agcodes-polymat`'s `tuning/products.rs`: the time that a product is expected
//! to take beside the time that it takes. Choices go wrong where the ratio strays far from 1.

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use agcodes::field::{Field, Field8, Field16, Field32, Field64, Random};
use agcodes::polymat::{Poly, PolyMatrix, product_time};

const SHAPES: [(usize, usize); 6] =
    [(1, 256), (1, 4096), (1, 65536), (2, 4096), (8, 256), (32, 256)];

fn row<F: Field>(field: &F) {
    let mut random = Random::new(1);
    print!("| GF({}) |", field.order());
    for (size, len) in SHAPES {
        let entry = |_, _| Poly::new(field, random.elements(field, len));
        let matrix = PolyMatrix::from_fn(field, size, size, entry);
        let (start, mut least) = (Instant::now(), f64::INFINITY);
        for round in 0.. {
            let before = Instant::now();
            black_box(&matrix * &matrix);
            least = least.min(before.elapsed().as_secs_f64());
            if round >= 2 && start.elapsed() > Duration::from_millis(50) {
                break;
            }
        }
        print!(" {:.0} µs ({:.2}) |", least * 1e6, least / product_time(field, size, len));
    }
    println!();
}

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    let headings = SHAPES.map(|(size, len)| format!(" {size}×{size}, length {len} |"));
    println!(
        "| Time (over the estimate) |{}\n|---|{}",
        headings.concat(),
        "--:|".repeat(SHAPES.len())
    );
    for order in [2, 49, 256] {
        row(&Field8::new(order)?);
    }
    for order in [2401, 4096] {
        row(&Field16::new(order)?);
    }
    for order in [65537, 4_294_967_291] {
        row(&Field32::new(order)?);
    }
    for order in [(1 << 50) - 27, (1 << 60) - 93] {
        row(&Field64::new(order)?);
    }
    Ok(())
}
