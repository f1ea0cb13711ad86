//! Adding up the shards of one code.

use super::shard::Shard;
use super::{Counts, PARTIAL, Report, Row};

/// The total of `shards`, cut back to the first stage at which they have enough failures together.
/// Their later trials depend on how each shard fared, and would bias the rates.
pub(super) fn sum(shards: &[(String, Report)]) -> Report {
    let first = &shards[0].1;
    let is_whole = shards.len() as u64 == first.shard.count()
        && shards.iter().all(|(_, report)| report.is_complete());
    let (decoders, kept) = (first.definition.decoders.len(), first.definition.kept_failures);
    let stages = first.definition.stages();
    let total = |index: usize, stage: Option<usize>| {
        let mut total = Counts::new(decoders);
        for row in shards.iter().map(|(_, report)| &report.rows[index]) {
            let Some(stage) = stage else {
                total.add(&row.counts, kept);
                continue;
            };
            let (tally, mut failed_trials) =
                (row.stages[stage].clone(), row.failed_trials().to_vec());
            failed_trials.retain(|&trial| trial < stages[stage]);
            let seconds = row.decode_seconds() * tally.trials() as f64;
            total.add(&Counts { tally, seconds, failed_trials }, kept);
        }
        total
    };
    let mut rows = Vec::new();
    for start in (0..first.rows.len()).step_by(decoders) {
        let totals =
            |stage| (start..start + decoders).map(|index| total(index, stage)).collect::<Vec<_>>();
        let common_stages =
            shards.iter().map(|(_, report)| report.rows[start].stages.len()).min().unwrap_or(0);
        let (mut counts, mut tests) = (totals(None), vec![0]);
        for stage in 0..common_stages {
            let so_far = totals(Some(stage));
            if first.has_enough_failures(so_far.iter().map(|counts| &counts.tally)) {
                counts = so_far;
                break;
            }
            tests.push(so_far[0].tally.trials());
        }
        let tested = match first.shard == Shard::WHOLE {
            false if !is_whole && first.definition.max_failures.is_some() => {
                tests.into_iter().rfind(|&test| test < counts[0].tally.trials())
            }
            _ => first.rows[start].tested,
        };
        for (counts, index) in counts.into_iter().zip(start..) {
            let setup_seconds: f64 =
                shards.iter().map(|(_, report)| report.rows[index].setup_seconds).sum();
            let setup_seconds = setup_seconds / shards.len() as f64;
            let stages = Vec::new();
            rows.push(Row { counts, setup_seconds, stages, tested, ..first.rows[index].clone() });
        }
    }
    let (mut definition, part) = (first.definition.clone(), first.part.clone());
    if !is_whole && !first.is_partial() {
        // Another definition also keeps the run itself from ever resuming from these counts.
        definition.note = format!("{} {PARTIAL}", definition.note).trim().to_owned();
    }
    let mut report = Report { definition, shard: Shard::WHOLE, rows, part };
    report.settle_all();
    report
}
