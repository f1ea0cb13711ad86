//! The branches that a model has found so far.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use agcodes_field::Field;

use crate::divisor::place::BasePlace;
use crate::support::lock;

/// The cache is emptied at this many fibres, so that listing places takes bounded memory.
const CACHED_FIBRES: usize = 4096;

/// An entry for each place above each base place, which is known by the labels of its prime.
#[derive(Debug)]
pub(super) struct FibreCache<T>(Mutex<HashMap<Vec<u64>, Arc<[T]>>>);

fn key<F: Field>(base: &BasePlace<F>) -> Vec<u64> {
    base.prime().map_or(Vec::new(), |prime| prime.labels())
}

impl<T> Default for FibreCache<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> FibreCache<T> {
    pub(super) fn get<F: Field>(&self, base: &BasePlace<F>) -> Option<Arc<[T]>> {
        lock(&self.0).get(&key(base)).cloned()
    }

    pub(super) fn insert<F: Field>(&self, base: &BasePlace<F>, fibre: Vec<T>) -> Arc<[T]> {
        let (mut fibres, fibre) = (lock(&self.0), Arc::<[T]>::from(fibre));
        if fibres.len() >= CACHED_FIBRES {
            fibres.clear();
        }
        fibres.insert(key(base), fibre.clone());
        fibre
    }
}
