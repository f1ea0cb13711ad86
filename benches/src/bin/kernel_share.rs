//! The share of each decoder's time that is spent in the field's kernels, and how fast they run there.
//!
//! A wrapper of the field records the shape of every bulk operation. The same calls are then
//! replayed alone, on warm buffers.

use std::cell::RefCell;
use std::error::Error;
use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use agcodes::NamedCode;
use agcodes::field::{FieldError, Rows, RowsMut};
use agcodes::prelude::*;
use cpu_time::ThreadTime;

type Element = <Field8 as Field>::Element;

const WORDS: usize = 16;
const SECONDS: u64 = 3;
/// The product on which the kernels reach their best rate.
const BEST: Call = Call::Product([192; 3]);

#[derive(Clone, Copy)]
enum Call {
    Sum(usize),
    Scale(usize),
    Update(usize),
    Pointwise(usize),
    Dot(usize),
    Product([usize; 3]),
    /// The lengths of the result and of the factors.
    Convolution([usize; 3]),
}

impl Call {
    fn operations(self) -> usize {
        match self {
            Self::Sum(n) | Self::Scale(n) | Self::Update(n) | Self::Pointwise(n) | Self::Dot(n) => {
                n
            }
            Self::Product([m, k, n]) => m * k * n,
            Self::Convolution([y, a, b]) => (0..a.min(y)).map(|i| b.min(y - i)).sum(),
        }
    }

    fn run(self, field: &Field8, y: &mut [Element], x: &[Element]) {
        let c = field.generator();
        match self {
            Self::Sum(n) => field.add_assign(&mut y[..n], &x[..n]),
            Self::Scale(n) => field.scale(&mut y[..n], c),
            Self::Update(n) => field.add_scaled(&mut y[..n], c, &x[..n]),
            Self::Pointwise(n) => field.add_products(&mut y[..n], &x[..n], &x[..n]),
            Self::Dot(n) => _ = black_box(field.dot(&y[..n], &x[..n])),
            Self::Product([m, k, n]) => {
                field.add_matrix_product(
                    RowsMut::new(y, m, n),
                    Rows::new(x, m, k),
                    Rows::new(x, k, n),
                );
            }
            Self::Convolution([n, a, b]) => field.add_convolution(&mut y[..n], &x[..a], &x[..b]),
        }
    }
}

static IS_RECORDING: AtomicBool = AtomicBool::new(false);
thread_local!(static CALLS: RefCell<Vec<Call>> = const { RefCell::new(Vec::new()) });

#[derive(Clone, Debug, PartialEq, Eq)]
struct Recorded(Field8);

macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? $(: $call:expr)?;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $type),*) $(-> $result)? {
            $(if IS_RECORDING.load(Ordering::Relaxed) {
                CALLS.with_borrow_mut(|calls| calls.push($call));
            })?
            self.0.$name($($argument),*)
        }
    )*};
}

impl Field for Recorded {
    type Element = Element;

    forward! {
        characteristic() -> u64;
        degree() -> u32;
        order() -> u64;
        modulus() -> &[u64];
        element(label: u64) -> Result<Element, FieldError>;
        label(a: Element) -> u64;
        zero() -> Element;
        one() -> Element;
        is_zero(a: Element) -> bool;
        add(a: Element, b: Element) -> Element;
        sub(a: Element, b: Element) -> Element;
        neg(a: Element) -> Element;
        mul(a: Element, b: Element) -> Element;
        inv(a: Element) -> Option<Element>;
        div(a: Element, b: Element) -> Option<Element>;
        pow(a: Element, exponent: u64) -> Element;
        add_assign(y: &mut [Element], x: &[Element]): Call::Sum(y.len());
        sub_assign(y: &mut [Element], x: &[Element]): Call::Sum(y.len());
        scale(y: &mut [Element], c: Element): Call::Scale(y.len());
        add_scaled(y: &mut [Element], c: Element, x: &[Element]): Call::Update(y.len());
        mul_assign(y: &mut [Element], x: &[Element]): Call::Pointwise(y.len());
        add_products(y: &mut [Element], a: &[Element], b: &[Element]): Call::Pointwise(y.len());
        dot(a: &[Element], b: &[Element]) -> Element: Call::Dot(a.len());
        add_matrix_product(y: RowsMut<'_, Element>, a: Rows<'_, Element>, b: Rows<'_, Element>):
            Call::Product([y.count(), b.count(), y.row_len()]);
        add_convolution(y: &mut [Element], a: &[Element], b: &[Element]):
            Call::Convolution([y.len(), a.len(), b.len()]);
    }
}

/// The CPU time of `work`, in nanoseconds.
fn time(work: impl FnOnce()) -> f64 {
    let start = ThreadTime::now();
    work();
    start.elapsed().as_secs_f64() * 1e9
}

fn report(code: &AgCode<Recorded>, name: &str, errors: usize) -> Result<(), Box<dyn Error>> {
    let (field, mut random) = (code.field(), Random::new(1));
    let decoder = name.parse::<DecoderSpec>()?.build(&NamedCode::Ag(code.clone()))?;
    let mut words = Vec::new();
    for _ in 0..WORDS {
        let sent = code.encode(&random.elements(field, code.dimension()))?;
        words.push(Noise::errors(errors).transmit(field, &sent, &mut random)?);
    }
    let decode = || words.iter().for_each(|word| _ = black_box(decoder.list_decode(word)));
    decode();
    IS_RECORDING.store(true, Ordering::Relaxed);
    decode();
    IS_RECORDING.store(false, Ordering::Relaxed);

    let [mut y, x] = [(); 2].map(|()| random.elements(field, 1 << 20));
    let mut replay =
        |calls: &[Call]| time(|| calls.iter().for_each(|call| call.run(&field.0, &mut y, &x)));
    // Taking turns, all three meet the machine's quiet moments.
    let (calls, start) = (CALLS.take(), Instant::now());
    let [mut whole, mut kernels, mut best] = [f64::INFINITY; 3];
    while start.elapsed().as_secs() < SECONDS {
        (whole, kernels, best) =
            (whole.min(time(decode)), kernels.min(replay(&calls)), best.min(replay(&[BEST])));
    }
    let rate = calls.iter().map(|call| call.operations()).sum::<usize>() as f64 / kernels;
    let peak = BEST.operations() as f64 / best;
    println!(
        "| [{}, {}] | `{name}` | {errors} | {:.1} µs | {:.0}% | {rate:.0} | {:.0}% |",
        code.length(),
        code.dimension(),
        whole / 1e3 / WORDS as f64,
        100.0 * kernels / whole,
        100.0 * rate / peak,
    );
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "| Code | Decoder | Errors | A word | In kernels | Operations per ns there | Of the best rate |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    let hermitian = AgCode::hermitian(&Recorded(Field8::new(49)?), 55)?;
    let powers = [("power:l=1", 143), ("power:l=2", 173), ("gs:s=1,l=2", 173), ("gs:s=2,l=4", 185)];
    let sure =
        [("sakata", 143), ("division", 143), ("basic", 133), ("modified", 133), ("extended", 133)];
    powers
        .into_iter()
        .chain(sure)
        .try_for_each(|(name, errors)| report(&hermitian, name, errors))?;
    let bytes = Recorded(Field8::new(256)?);
    let line = AgCode::reed_solomon(&bytes, &bytes.elements().skip(1).collect::<Vec<_>>(), 223)?;
    ["berlekamp-massey", "euclid"].into_iter().try_for_each(|name| report(&line, name, 16))
}
