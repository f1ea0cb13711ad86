//! A code's parameters, bounds and decoders.

use std::ops::ControlFlow;

use crate::DecoderSpec;
use crate::codes::{BigUint, CodeError, Progress};
use crate::decoders::Radius;
use crate::dynamic::erased::{AnyCode, AnyError};
use crate::field::KernelPath;
use serde_json::json;

use super::Info;
use crate::command::Result;
use crate::command::facts::Facts;
use crate::command::output::{aligned, word_line};
use crate::command::progress::PatientBar;

/// What a search gave, if it was asked for.
type Searched<T> = Option<std::result::Result<T, AnyError>>;

pub(super) struct Survey {
    pub(super) code: AnyCode,
    pub(super) decoders: Vec<(DecoderSpec, Radius)>,
    default: Option<DecoderSpec>,
    distance: Searched<Option<usize>>,
    weights: Searched<Vec<BigUint>>,
}

impl Survey {
    pub(super) fn new(code: AnyCode, arguments: &Info) -> Self {
        let bar = PatientBar::new();
        let watch = |progress: &Progress| {
            let task = format!("distance {} to {}", progress.lower(), progress.upper());
            bar.show(&task, progress.fraction());
            ControlFlow::Continue(())
        };
        let weights = arguments.weights.then(|| code.weight_distribution(&watch));
        let distance = arguments.distance.then(|| match &weights {
            Some(Ok(counts)) => {
                Ok((1..counts.len()).find(|&weight| counts[weight] != BigUint::ZERO))
            }
            _ => code.minimum_distance(&watch),
        });
        let (decoders, default) =
            (code.applicable_decoders(), code.choose_decoder(None, None).ok());
        Self { code, decoders, default, distance, weights }
    }

    /// Why a search that was asked for gave no answer.
    pub(super) fn refusals(&self) -> impl Iterator<Item = &AnyError> {
        let distance = self.distance.as_ref().and_then(|found| found.as_ref().err());
        distance.into_iter().chain(self.weights.as_ref().and_then(|found| found.as_ref().err()))
    }

    /// The minimum distance if it was asked for, or the bounds at which its search stopped.
    pub(super) fn distance_text(&self) -> Option<String> {
        Some(match self.distance.as_ref()? {
            Ok(Some(distance)) => distance.to_string(),
            Ok(None) => "none".to_owned(),
            Err(error) => {
                let (lower, upper) = self.bounds_after(error);
                format!("{lower} to {upper}")
            }
        })
    }

    fn bounds_after(&self, refusal: &AnyError) -> (usize, usize) {
        match *refusal {
            AnyError::Code(CodeError::SearchTooLong { lower, upper, .. }) => (lower, upper),
            _ => self.code.distance_bounds().into_inner(),
        }
    }

    pub(super) fn facts(&self) -> Result<Facts> {
        let (code, curve, mut facts) = (&self.code, self.code.curve(), Facts::default());
        facts.both("n", "length n", code.length());
        facts.both("k", "dimension k", code.dimension());
        facts.key("genus", curve.genus());
        facts.both("designed_distance", "designed distance", code.designed_distance());
        if let Some(bound) = code.order_bound() {
            facts.both("order_bound", "order bound", bound);
        }
        self.add_searches(&mut facts);
        facts.line("genus", curve.genus());
        facts.field("", &code.field());
        if curve.field() != code.field() {
            facts.field("splitting", &curve.field());
        }
        facts.curve(&curve);
        for (key, name, coefficients) in [
            ("generator_polynomial", "generator polynomial", code.generator_polynomial()),
            ("goppa_polynomial", "Goppa polynomial", code.goppa_polynomial()),
        ] {
            // Integers in a polynomial would be read modulo p, so labels are listed instead.
            let Some(labels) = coefficients else { continue };
            facts.line(name, format!("{} (lowest first)", word_line(&labels, &[]).trim_end()));
            facts.key(key, labels);
        }
        facts.both("kernel", "kernel", KernelPath::active()?.name());
        facts.key("code", code.spec().to_string());
        facts.key("default_decoder", self.default.as_ref().map(ToString::to_string));
        let decoders = self.decoders.iter().map(|(spec, radius)| {
            let (decoder, probable) = (spec.to_string(), radius.probable());
            json!({ "decoder": decoder, "radius": radius.guaranteed(), "probable_radius": probable })
        });
        facts.key("decoders", Vec::from_iter(decoders));
        Ok(facts)
    }

    fn add_searches(&self, facts: &mut Facts) {
        if let Some((found, text)) = self.distance.as_ref().zip(self.distance_text()) {
            facts.line("minimum distance", text);
            facts.key("minimum_distance", found.as_ref().ok().copied().flatten());
            if let Err(error) = found {
                facts.key("distance_bounds", json!(self.bounds_after(error)));
            }
        }
        if let Some(Ok(counts)) = &self.weights {
            let present = counts.iter().enumerate().filter(|(_, count)| **count != BigUint::ZERO);
            facts.lines(
                "words of weight",
                present.map(|(weight, count)| format!("{weight}: {count}")),
            );
            facts.key("weights", Vec::from_iter(counts.iter().map(ToString::to_string)));
        }
    }

    pub(super) fn decoder_lines(&self) -> String {
        if self.decoders.is_empty() {
            return "no decoder applies\n".to_owned();
        }
        let mut lines = vec![("decoder".to_owned(), "errors corrected".to_owned())];
        for (spec, radius) in &self.decoders {
            let mut reach =
                radius.guaranteed().map_or("none for certain".to_owned(), |own| own.to_string());
            reach.extend(radius.probable().map(|probable| format!(", and usually {probable}")));
            reach.extend((Some(spec) == self.default.as_ref()).then_some(" (the default)"));
            lines.push((spec.to_string(), reach));
        }
        aligned(&lines)
    }
}
