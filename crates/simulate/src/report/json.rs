//! Reports as JSON lines: the one format of results, shards and checkpoints.
//!
//! The keys are written and read by name, since derived code for them would be most of what this
//! crate costs to compile. Those that follow from others are for scripts, and ignored on reading.

use serde_json::{Map, Value};

use super::definition::{Definition, MAX_CODES, digest};
use super::estimate::{Bursts, Estimate};
use super::shard::Shard;
use super::tally::{EventCount, Measure, Tally};
use super::{Counts, Part, Report, Results, Row};
use crate::channel::Setting;
use crate::channel::setting::{
    EBN0, ERASURE_PROBABILITY, ERASURES, ERROR_PROBABILITY, ERRORS, INTERLEAVE,
};

/// The version of the JSON lines that this release writes. It reads every version up to this one.
pub const FORMAT_VERSION: u64 = 2;

/// The measures besides the failure rate, each with the start of its keys.
pub(super) const MEASURES: [(&str, Measure); 4] = [
    ("frame", Measure::Frame),
    ("symbol", Measure::Symbol),
    ("bit", Measure::Bit),
    ("ml", Measure::MaximumLikelihood),
];

/// The members of an object so far, in the order written.
#[derive(Default)]
struct Object(Vec<String>);

impl Object {
    fn put(&mut self, key: &str, value: impl Into<Value>) {
        self.put_json(key, &value.into().to_string());
    }

    fn put_json(&mut self, key: &str, json: &str) {
        self.0.push(format!("{}:{json}", Value::from(key)));
    }

    fn finish(self) -> String {
        format!("{{{}}}", self.0.join(","))
    }

    fn put_counts(&mut self, tally: &Tally) {
        self.put("trials", tally.trials);
        self.put("successes", tally.successes);
        self.put("failures", tally.failures);
        self.put("miscorrections", tally.miscorrections);
        self.put("list_sizes", tally.list_sizes());
        self.put("wins", tally.wins());
        if !tally.events.is_empty() {
            let mut events = Self::default();
            for (name, count) in tally.events() {
                let mut event = Self::default();
                event.put("trials", count.trials);
                event.put("unsuccessful", count.unsuccessful);
                events.put_json(name, &event.finish());
            }
            self.put_json("events", &events.finish());
        }
    }

    fn put_errors(&mut self, tally: &Tally, has_bits: bool) {
        self.put("frame_errors", tally.frame_errors);
        let bits = tally.bit_errors.filter(|_| has_bits);
        for (name, bursts) in [("symbol", tally.symbol_errors), ("bit", bits)] {
            self.put(&format!("{name}_errors"), bursts.map(|bursts| bursts.sum));
            // These can pass 2^53, where JavaScript would round them.
            self.put(&format!("{name}_squares"), bursts.map(|bursts| bursts.squares.to_string()));
        }
        self.put("ml_errors", tally.ml_errors);
    }

    fn put_estimate(&mut self, rate: &str, interval: &str, estimate: Option<Estimate>) {
        self.put(rate, estimate.map(|estimate| estimate.rate));
        self.put(interval, estimate.map(|estimate| vec![estimate.low, estimate.high]));
    }
}

impl Definition {
    /// A short name for the run, which each of its rows carries.
    pub(crate) fn id(&self) -> String {
        format!("{:016x}", digest(self.to_json().as_bytes()))
    }

    /// Stored runs are known by the digest of this text, so not a byte of it may change.
    fn to_json(&self) -> String {
        let pair = |(name, value): (&str, f64)| Value::Array(vec![name.into(), value.into()]);
        let pairs = |setting: &Setting| Value::Array(setting.parameters().map(pair).collect());
        let mut object = Object::default();
        object.put("code", self.code.as_str());
        object.put("field", self.field);
        object.put("n", self.n as u64);
        object.put("k", self.k as u64);
        object.put("decoders", self.decoders.as_slice());
        object.put("channels", Value::Array(self.channels.iter().map(pairs).collect()));
        object.put("seed", self.seed);
        object.put("trials", self.trials);
        object.put("max_failures", self.max_failures);
        object.put("kept_failures", self.kept_failures as u64);
        object.put("note", self.note.as_str());
        object.put("first_trial", self.first_trial.as_str());
        object.finish()
    }
}

impl Report {
    /// One JSON object a line for each row. The first also holds all that defines the run.
    pub fn to_json_lines(&self) -> String {
        let (run, stages) = (self.definition.id(), self.definition.stages());
        let mut text = String::new();
        for rows in self.by_setting() {
            let is_complete = !self.is_partial() && self.next_goal(rows, &stages).is_none();
            for row in rows {
                let mut line = self.results_of(row);
                line.put("complete", is_complete);
                line.put("format", FORMAT_VERSION);
                line.put("run", run.as_str());
                self.put_bookkeeping(&mut line, row);
                if text.is_empty() {
                    line.put_json("definition", &self.definition.to_json());
                }
                text += &line.finish();
                text.push('\n');
            }
        }
        text
    }

    fn results_of(&self, row: &Row) -> Object {
        let (mut line, tally) = (Object::default(), row.tally());
        line.put("decoder", row.decoder());
        line.put(ERRORS, row.setting.get(ERRORS).map(|count| count as u64));
        for name in [ERROR_PROBABILITY, ERASURES, ERASURE_PROBABILITY, EBN0, INTERLEAVE] {
            match (name, row.setting.get(name)) {
                (_, None) => {}
                (ERASURES | INTERLEAVE, Some(count)) => line.put(name, count as u64),
                (_, Some(value)) => line.put(name, value),
            }
        }
        line.put_counts(tally);
        line.put_estimate("failure_rate", "interval", tally.estimate(Measure::Failure));
        line.put_errors(tally, self.definition.bits().is_some());
        for (name, measure) in MEASURES {
            let (rate, interval) = (format!("{name}_error_rate"), format!("{name}_interval"));
            line.put_estimate(&rate, &interval, tally.estimate(measure));
        }
        line.put("setup_seconds", row.setup_seconds);
        line.put("decode_seconds", row.decode_seconds());
        line.put("guaranteed_radius", row.radius.map(|radius| radius as u64));
        line.put("failed_trials", row.failed_trials());
        line.put("code", self.code_name());
        line.put("n", self.definition.n as u64);
        line.put("k", self.definition.k as u64);
        line.put("channel", row.setting.to_string().as_str());
        line
    }

    /// What merging and resuming need besides the counts.
    fn put_bookkeeping(&self, line: &mut Object, row: &Row) {
        line.put("shard", self.shard.to_string().as_str());
        if let Some(Part { id, index, codes }) = &self.part {
            let mut part = Object::default();
            part.put("id", id.as_str());
            part.put("index", *index as u64);
            part.put("codes", *codes as u64);
            line.put_json("comparison", &part.finish());
        }
        if let Some(tested) = row.tested {
            line.put("tested", tested);
        }
        if !row.stages.is_empty() {
            let stage = |tally: &Tally| {
                let mut stage = Object::default();
                stage.put_counts(tally);
                stage.put_errors(tally, self.definition.bits().is_some());
                stage.finish()
            };
            let stages: Vec<_> = row.stages.iter().map(stage).collect();
            line.put_json("stages", &format!("[{}]", stages.join(",")));
        }
    }
}

impl Results {
    /// The [lines](Report::to_json_lines) of each report in turn.
    pub fn to_json_lines(&self) -> String {
        self.reports.iter().map(Report::to_json_lines).collect()
    }
}

/// One line as it was read. Its counts are not yet checked against each other.
#[derive(Debug)]
pub(super) struct Line {
    /// Its setting is known by the name `channel` alone until the definition is at hand.
    pub(super) row: Row,
    pub(super) channel: String,
    pub(super) run: String,
    pub(super) shard: Shard,
    pub(super) part: Option<Part>,
    /// On the first line alone, since it can be long.
    pub(super) definition: Option<Definition>,
}

impl Line {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let foreign =
            |cause: &str| format!("this is not a JSON line of simulation results ({cause})");
        let value: Value = serde_json::from_str(text).map_err(|error| {
            if error.is_eof() {
                return "the line is cut short".to_owned();
            }
            let message = error.to_string();
            foreign(message.rsplit_once(" at line ").map_or(&message, |(cause, _)| cause))
        })?;
        let keys = Keys(value.as_object().ok_or_else(|| foreign("it is no object"))?);
        match keys.integer("format").map_err(|cause| foreign(&cause))? {
            format @ 1..=FORMAT_VERSION => keys.line(format).map_err(|cause| foreign(&cause)),
            format => Err(format!(
                "the format has version {format}, and this release reads up to {FORMAT_VERSION}"
            )),
        }
    }
}

/// An object to read from. Errors name the key at fault.
#[derive(Clone, Copy)]
struct Keys<'a>(&'a Map<String, Value>);

impl<'a> Keys<'a> {
    fn get<T>(self, key: &str, read: fn(&'a Value) -> Option<T>) -> Result<T, String> {
        self.optional(key, read)?.ok_or_else(|| format!("`{key}` is missing"))
    }

    fn optional<T>(self, key: &str, read: fn(&'a Value) -> Option<T>) -> Result<Option<T>, String> {
        match self.0.get(key) {
            None | Some(Value::Null) => Ok(None),
            Some(value) => read(value).map(Some).ok_or_else(|| wrong(key, value)),
        }
    }

    fn integer(self, key: &str) -> Result<u64, String> {
        self.get(key, Value::as_u64)
    }

    fn size(self, key: &str) -> Result<usize, String> {
        self.get(key, size)
    }

    fn text(self, key: &str) -> Result<String, String> {
        Ok(self.get(key, Value::as_str)?.to_owned())
    }

    fn integers(self, key: &str) -> Result<Vec<u64>, String> {
        self.get(key, |list| list.as_array()?.iter().map(Value::as_u64).collect())
    }

    fn line(self, format: u64) -> Result<Line, String> {
        let tally = self.tally(format)?;
        let seconds = self.get("decode_seconds", Value::as_f64)? * tally.trials as f64;
        let mut stages = Vec::new();
        for stage in self.optional("stages", Value::as_array)?.into_iter().flatten() {
            stages.push(object(stage).ok_or_else(|| wrong("stages", stage))?.tally(format)?);
        }
        let row = Row {
            decoder: self.text("decoder")?,
            setting: Setting(Vec::new()),
            radius: self.optional("guaranteed_radius", size)?,
            setup_seconds: self.get("setup_seconds", Value::as_f64)?,
            counts: Counts { tally, seconds, failed_trials: self.integers("failed_trials")? },
            stages,
            tested: self.optional("tested", Value::as_u64)?,
        };
        Ok(Line {
            row,
            channel: self.text("channel")?,
            run: self.text("run")?,
            shard: self.text("shard")?.parse::<Shard>().map_err(|error| error.to_string())?,
            part: self.optional("comparison", object)?.map(Self::part).transpose()?,
            definition: self.optional("definition", object)?.map(Self::definition).transpose()?,
        })
    }

    fn tally(self, format: u64) -> Result<Tally, String> {
        let mut tally = Tally {
            trials: self.integer("trials")?,
            successes: self.integer("successes")?,
            failures: self.integer("failures")?,
            miscorrections: self.integer("miscorrections")?,
            list_sizes: self.integers("list_sizes")?,
            wins: self.integers("wins")?,
            frame_errors: self.optional("frame_errors", Value::as_u64)?,
            symbol_errors: self.bursts("symbol")?,
            bit_errors: self.bursts("bit")?,
            ml_errors: self.optional("ml_errors", Value::as_u64)?,
            ..Tally::default()
        };
        for (name, event) in self.optional("events", Value::as_object)?.into_iter().flatten() {
            let event = object(event).ok_or_else(|| wrong("events", event))?;
            let (trials, unsuccessful) = (event.integer("trials")?, event.integer("unsuccessful")?);
            tally.events.insert(name.clone(), EventCount { trials, unsuccessful });
        }
        // Format 1 did not count errors, but a sent word that is the only candidate is the first.
        if format == 1 && tally.list_sizes.len() <= 2 {
            tally.frame_errors = Some(tally.trials.saturating_sub(tally.successes));
            tally.symbol_errors = (tally.frame_errors == Some(0)).then(Bursts::default);
            tally.bit_errors = tally.symbol_errors;
        }
        Ok(tally)
    }

    fn bursts(self, name: &str) -> Result<Option<Bursts>, String> {
        let Some(sum) = self.optional(&format!("{name}_errors"), Value::as_u64)? else {
            return Ok(None);
        };
        let squares = self.get(&format!("{name}_squares"), |text| text.as_str()?.parse().ok())?;
        Ok(Some(Bursts { sum, squares }))
    }

    fn part(self) -> Result<Part, String> {
        let (index, codes) = (self.size("index")?, self.size("codes")?);
        if index >= codes || codes > MAX_CODES {
            return Err(format!("a comparison has no code {index} of {codes}"));
        }
        Ok(Part { id: self.text("id")?, index, codes })
    }

    fn definition(self) -> Result<Definition, String> {
        fn setting(pairs: &Value) -> Option<Setting> {
            let pair = |pair: &Value| Some((pair[0].as_str()?.to_owned(), pair[1].as_f64()?));
            pairs.as_array()?.iter().map(pair).collect::<Option<_>>().map(Setting)
        }
        Ok(Definition {
            code: self.text("code")?,
            field: self.integer("field")?,
            n: self.size("n")?,
            k: self.size("k")?,
            decoders: self.get("decoders", |list| {
                list.as_array()?.iter().map(|name| name.as_str().map(str::to_owned)).collect()
            })?,
            channels: self
                .get("channels", |list| list.as_array()?.iter().map(setting).collect())?,
            seed: self.integer("seed")?,
            trials: self.integer("trials")?,
            max_failures: self.optional("max_failures", Value::as_u64)?,
            kept_failures: self.size("kept_failures")?,
            note: self.text("note")?,
            first_trial: self.text("first_trial")?,
        })
    }
}

fn object(value: &Value) -> Option<Keys<'_>> {
    value.as_object().map(Keys)
}

fn size(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

fn wrong(key: &str, value: &Value) -> String {
    format!("`{key}` cannot be {:.40}", value.to_string())
}
