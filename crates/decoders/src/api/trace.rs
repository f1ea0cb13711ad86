//! A decoder's steps, shown to whoever asks.

use std::fmt;

use agcodes_field::Field;

/// One entry of a [`Step`]. Field elements are given by their labels.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A count, degree or position.
    Integer(i64),
    /// Counts, degrees or positions.
    Integers(Vec<i64>),
    /// A field element.
    Element(u64),
    /// Field elements.
    Elements(Vec<u64>),
    /// A function, a polynomial or a remark, as it is printed.
    Text(String),
}

impl Value {
    /// The value that shows `elements`.
    pub fn elements<F: Field>(field: &F, elements: &[F::Element]) -> Self {
        Self::Elements(elements.iter().map(|&a| field.label(a)).collect())
    }

    /// The value that shows counts or positions.
    pub fn counts(counts: impl IntoIterator<Item = usize>) -> Self {
        Self::Integers(counts.into_iter().map(|count| count as i64).collect())
    }

    /// The value that shows `item` as it prints.
    pub fn text(item: impl fmt::Display) -> Self {
        Self::Text(item.to_string())
    }
}

/// One step of a decoder: a name, and named values in the order of the paper's table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    name: &'static str,
    values: Vec<(&'static str, Value)>,
}

impl Step {
    /// A step without values.
    pub fn new(name: &'static str) -> Self {
        Self { name, values: Vec::new() }
    }

    /// Appends a value.
    #[must_use]
    pub fn with(mut self, key: &'static str, value: Value) -> Self {
        self.values.push((key, value));
        self
    }

    /// The step's name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The values with their keys, in order.
    pub fn values(&self) -> &[(&'static str, Value)] {
        &self.values
    }

    /// The first value under `key`.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.values.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
    }
}

/// Receives a decoder's steps. A `Vec<Step>` collects them, and a closure is called on each.
pub trait Observer {
    /// Takes the next step.
    fn observe(&mut self, step: Step);
}

impl Observer for Vec<Step> {
    fn observe(&mut self, step: Step) {
        self.push(step);
    }
}

impl<C: FnMut(Step)> Observer for C {
    fn observe(&mut self, step: Step) {
        self(step);
    }
}

/// Where a decoder reports its steps. When it is off, no step is ever built.
pub struct Trace<'a> {
    observer: Option<&'a mut dyn Observer>,
    events: Option<&'a mut Vec<&'static str>>,
}

impl<'a> Trace<'a> {
    /// The trace that reports nothing.
    pub fn off() -> Self {
        Self { observer: None, events: None }
    }

    /// The trace that reports to `observer`.
    pub fn to(observer: &'a mut dyn Observer) -> Self {
        Self { observer: Some(observer), events: None }
    }

    /// The trace that builds no steps, and appends the name of each [`event`](Self::event) to
    /// `events`. It is cheap enough for a simulation.
    pub fn events(events: &'a mut Vec<&'static str>) -> Self {
        Self { observer: None, events: Some(events) }
    }

    /// Reports that something worth counting happened. An observer sees a step of that name.
    #[inline]
    pub fn event(&mut self, name: &'static str) {
        if let Some(events) = &mut self.events {
            events.push(name);
        }
        self.emit(|| Step::new(name));
    }

    /// Whether steps are being observed.
    pub fn is_on(&self) -> bool {
        self.observer.is_some()
    }

    /// Reports the step that `step` builds, which is called only if the trace is on.
    #[inline]
    pub fn emit(&mut self, step: impl FnOnce() -> Step) {
        if let Some(observer) = &mut self.observer {
            observer.observe(step());
        }
    }
}

impl fmt::Debug for Trace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trace").field("on", &self.is_on()).finish()
    }
}
