//! Sorting for generic code.
//!
//! The standard sorts are compiled anew for each element type and each closure, and so for each
//! field. These sort indices instead, by one copy of the algorithm.

use std::cmp::Ordering;

/// [`slice::sort_by`] at a small part of its build time, for code that is generic in the field.
///
/// ```
/// let mut words = ["field", "of", "order", "16"];
/// agcodes_field::sort_by(&mut words, |a, b| a.len().cmp(&b.len()));
/// assert_eq!(words, ["of", "16", "field", "order"]);
/// ```
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    for (i, j) in exchanges(items.len(), &|i, j| compare(&items[i], &items[j])) {
        items.swap(i, j);
    }
}

/// [`sort_by`] with the order of a key.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

/// The exchanges that sort `len` items.
fn exchanges(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut exchanges = Vec::new();
    if (1..len).all(|i| compare(i - 1, i).is_le()) {
        return exchanges;
    }
    let mut sources: Vec<_> = (0..len).collect();
    sources.sort_by(|&i, &j| compare(i, j));
    for start in 0..len {
        // The item from `start` travels along its cycle, and each exchange settles one place.
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            exchanges.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    exchanges
}

#[cfg(test)]
mod tests {
    use crate::Random;

    #[test]
    fn agrees_with_the_stable_sort() {
        let mut random = Random::new(1);
        for len in 0..60 {
            let mut items: Vec<_> = (0..len).map(|i| (random.below(9), i)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            super::sort_by_key(&mut items, |item| item.0);
            assert_eq!(items, expected);
        }
    }
}
