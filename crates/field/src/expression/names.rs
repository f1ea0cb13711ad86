//! What names stand for: products of letters, Singular's powers, and constants of a field.

/// The letters that are spelled out, as `alpha` or `\alpha`, and those that name generators.
const GREEK: [(&str, &str); 8] = [
    ("α", "alpha"),
    ("ω", "omega"),
    ("β", "beta"),
    ("γ", "gamma"),
    ("ζ", "zeta"),
    ("θ", "theta"),
    ("ξ", "xi"),
    ("η", "eta"),
];

/// The Greek letter that `name` is or spells.
pub(super) fn greek_letter(name: &str) -> Option<&'static str> {
    let name = name.trim_start_matches('\\').to_lowercase();
    GREEK.iter().find(|&&(letter, word)| name == letter || name == word).map(|pair| pair.0)
}

/// A name that computer-algebra systems give to an element of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Constant {
    /// `a`, `_a` or `F.1`: the root of the modulus.
    Root,
    /// `α` or `ω`: that root, which the name takes to be primitive.
    PrimitiveRoot,
    /// `z4`: SageMath's generator in this degree, or GAP's power of `z`.
    Numbered(u32),
    /// GAP's `Z(2^4)`: the Conway root of the field of this order.
    Conway(u64),
    /// PARI's `Mod(1, 2)` or GAP's `ZmodpZObj(1, 2)`.
    Residue { value: u64, modulus: u64 },
}

impl Constant {
    pub(super) fn of(name: &str) -> Option<Self> {
        let name = name.to_lowercase();
        if name == "a" || name == "_a" || name.ends_with(".1") {
            return Some(Self::Root);
        }
        if let Some("α" | "ω") = greek_letter(&name) {
            return Some(Self::PrimitiveRoot);
        }
        let Some((head, arguments)) = name.strip_suffix(')').and_then(|call| call.split_once('('))
        else {
            return name.strip_prefix('z')?.parse().ok().map(Self::Numbered);
        };
        let (first, second) = arguments.split_once(['^', ',']).unwrap_or((arguments, "1"));
        let (first, second): (u64, u64) = (first.trim().parse().ok()?, second.trim().parse().ok()?);
        match head {
            "z" => first.checked_pow(second.try_into().ok()?).map(Self::Conway),
            "mod" | "zmodpzobj" => Some(Self::Residue { value: first, modulus: second }),
            _ => None,
        }
    }
}

/// Whether `name` is a constant of the field and no variable: `a`, `_a`, `α`, `ω`, `F.1`, `z4`,
/// `Z(2^4)` or `Mod(1, 2)`. [`named_element`](crate::named_element) gives its value.
pub fn is_constant_name(name: &str) -> bool {
    Constant::of(name).is_some()
}

/// The letters of a name, each with the digits that follow it: `x3`, `y` for `x3y`. Empty for a
/// name that is no such product, as `x_1`, `F.1` or `alpha`.
pub(super) fn factors(name: &str) -> Vec<&str> {
    let is_plain = name.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit());
    if !is_plain || (name.chars().count() > 1 && greek_letter(name).is_some()) {
        return Vec::new();
    }
    let mut starts: Vec<_> = name.match_indices(char::is_alphabetic).map(|at| at.0).collect();
    starts.push(name.len());
    starts.windows(2).map(|pair| &name[pair[0]..pair[1]]).collect()
}

/// A factor such as `x3` as its letter and number.
pub(super) fn split_number(factor: &str) -> (&str, Option<i64>) {
    let letter = factor.trim_end_matches(|c: char| c.is_ascii_digit());
    factor[letter.len()..].parse().map_or((factor, None), |number| (letter, Some(number)))
}

/// Whether these names are monomials in Singular's short notation. It never writes the exponents 0
/// and 1, so `x1` shows that numbers are indices; and `z2` alone is SageMath's.
pub(super) fn are_short(names: &[&str]) -> bool {
    let mut has_power = false;
    for factor in names.iter().flat_map(|name| factors(name)) {
        match split_number(factor) {
            (_, Some(..2)) => return false,
            (letter, Some(_)) => has_power |= letter != "z",
            (_, None) => {}
        }
    }
    has_power
}

/// The distinct names among `written`, with products of letters taken apart.
pub(super) fn distinct<'a>(written: &[&'a str], is_short: bool) -> Vec<&'a str> {
    let alone: std::collections::HashSet<&str> = written.iter().copied().collect();
    let is_usual = |factor: &str| ["x", "y", "z", "a"].contains(&&*factor.to_lowercase());
    let (mut names, mut seen) = (Vec::new(), std::collections::HashSet::new());
    for &name in written {
        let mut parts = factors(name);
        let known = parts.iter().filter(|part| alone.contains(*part)).count();
        let unknown = parts.iter().filter(|part| !alone.contains(*part) && !is_usual(part)).count();
        let is_product =
            is_short || unknown == 0 || (unknown == 1 && known > 0) || alone.len() == 1;
        if parts.is_empty() || !is_product {
            parts = vec![name];
        }
        for part in parts {
            let (letter, number) = split_number(part);
            let is_power =
                is_short || (number > Some(1) && letter != "z" && alone.contains(letter));
            let part = if is_power { letter } else { part };
            if seen.insert(part) {
                names.push(part);
            }
        }
    }
    names
}
