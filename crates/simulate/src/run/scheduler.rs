//! What Slurm and MPI launchers tell a process through its environment.

use crate::error::{SimulationError, require};
use crate::report::shard::Shard;

type Lookup<'a> = &'a dyn Fn(&str) -> Option<String>;

/// The variables of a rank and of the number of ranks, innermost launcher first. `SLURM_NTASKS` is
/// not among them: a batch script has it too, but runs only once.
const RANKS: [(&str, &str); 3] = [
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("PMI_RANK", "PMI_SIZE"),
    ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
];

/// The variables by which a launcher shows that it carries the output of its ranks.
const LAUNCHERS: [(&str, &str); 3] = [
    ("OMPI_COMM_WORLD_LOCAL_RANK", "mpirun"),
    ("MPI_LOCALRANKID", "mpirun"),
    ("SLURM_SRUN_COMM_PORT", "srun"),
];

impl Shard {
    /// This process's shard, by the variables of a Slurm job array, `mpirun` or `srun`.
    ///
    /// The ranks within each task of an array get a shard each. A Slurm job that is no array and
    /// launches no ranks gets the whole run.
    ///
    /// # Errors
    /// None of those variables is set, or they make no shard, as in an array with gaps.
    pub fn from_environment() -> Result<Self, SimulationError> {
        shard(&|name| std::env::var(name).ok())
    }
}

/// The name of the launcher, if one joins this process's standard output with that of others.
/// It then cuts long lines and splices the pieces, so results must go to a file for each shard.
pub fn output_launcher() -> Option<&'static str> {
    launcher(&|name| std::env::var(name).ok())
}

fn launcher(lookup: Lookup<'_>) -> Option<&'static str> {
    rank(lookup).ok()?.filter(|rank| rank.count() > 1)?;
    LAUNCHERS.iter().find(|(variable, _)| lookup(variable).is_some()).map(|&(_, name)| name)
}

fn number(lookup: Lookup<'_>, name: &str) -> Result<Option<u64>, SimulationError> {
    let Some(text) = lookup(name) else { return Ok(None) };
    let invalid = |_| SimulationError::Parameter(format!("{name} is {text:?}, not a number"));
    Ok(Some(text.trim().parse::<u32>().map_err(invalid)?.into()))
}

fn shard(lookup: Lookup<'_>) -> Result<Shard, SimulationError> {
    let (task, rank) = (array_task(lookup)?, rank(lookup)?);
    let is_job = ["SLURM_JOB_ID", "SLURM_PROCID"].iter().any(|name| lookup(name).is_some());
    require(task.is_some() || rank.is_some() || is_job, || {
        "no shard in the environment: run under a Slurm job array, srun or mpirun, \
         or name the shard as I/N"
            .to_owned()
    })?;
    let (task, rank) = (task.unwrap_or_default(), rank.unwrap_or_default());
    Shard::new(task.index() * rank.count() + rank.index(), task.count() * rank.count())
}

fn rank(lookup: Lookup<'_>) -> Result<Option<Shard>, SimulationError> {
    for (index_name, count_name) in RANKS {
        let Some(index) = number(lookup, index_name)? else { continue };
        // Of the tasks of `srun --pty`, only the first has the shell in which a command is typed.
        let is_typed = index_name == "SLURM_PROCID" && lookup("SLURM_PTY_PORT").is_some();
        match number(lookup, count_name)? {
            Some(count) if !is_typed || index > 0 => return Shard::new(index, count).map(Some),
            _ => require(index == 0, || {
                format!(
                    "{index_name} is {index}, but {count_name} is not set; name the shard as I/N"
                )
            })?,
        }
    }
    Ok(None)
}

fn array_task(lookup: Lookup<'_>) -> Result<Option<Shard>, SimulationError> {
    let number = |name: &str| number(lookup, &format!("SLURM_ARRAY_TASK_{name}"));
    let Some(task) = number("ID")? else { return Ok(None) };
    let tasks = number("COUNT")?.ok_or_else(|| {
        let message = "SLURM_ARRAY_TASK_COUNT is not set; name the shard as I/N";
        SimulationError::Parameter(message.to_owned())
    })?;
    let (first, step) = (number("MIN")?.unwrap_or(0), number("STEP")?.unwrap_or(1).max(1));
    let span = tasks.saturating_sub(1) * step;
    let last = number("MAX")?.unwrap_or(first + span);
    let is_even = last == first + span
        && (first..=last).contains(&task)
        && (task - first).is_multiple_of(step);
    require(is_even, || {
        format!(
            "task {task} is not one of {tasks} array tasks from {first} to {last} in steps of \
             {step}, so the array has gaps; name the shard as I/N"
        )
    })?;
    Shard::new((task - first) / step, tasks).map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lookup(variables: &str) -> impl Fn(&str) -> Option<String> {
        move |name| {
            let value = |pair: &str| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned());
            variables.split(' ').find_map(value)
        }
    }

    fn array(task: u64, [min, max, step, count]: [u64; 4]) -> String {
        let values = [("ID", task), ("MIN", min), ("MAX", max), ("STEP", step), ("COUNT", count)];
        values.map(|(name, value)| format!("SLURM_ARRAY_TASK_{name}={value}")).join(" ")
    }

    #[test]
    fn schedulers_name_the_shard() {
        let odd = array(5, [1, 7, 2, 4]);
        let batch = "SLURM_PROCID=0 SLURM_NTASKS=4";
        let mpi = "OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=3";
        for (variables, expected) in [
            (odd.clone(), Some("2/4")),
            (batch.to_owned(), Some("0/1")),
            ("SLURM_JOB_ID=9 SLURM_NTASKS=4".to_owned(), Some("0/1")),
            (format!("{odd} {batch}"), Some("2/4")),
            (format!("{batch} SLURM_STEP_NUM_TASKS=2"), Some("0/2")),
            (format!("{batch} SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=1"), Some("0/1")),
            (format!("{mpi} {batch} SLURM_STEP_NUM_TASKS=2"), Some("1/3")),
            (format!("{odd} {mpi}"), Some("7/12")),
            ("PMI_RANK=2 PMI_SIZE=5".to_owned(), Some("2/5")),
            ("SLURM_PROCID=1 SLURM_NTASKS=4".to_owned(), None),
            (format!("SLURM_ARRAY_TASK_ID=1 {batch}"), None),
            (array(5, [1, 20, 2, 4]), None),
            (array(1, [0, 6, 2, 4]), None),
            (String::new(), None),
        ] {
            let shard = shard(&lookup(&variables)).ok().map(|shard| shard.to_string());
            assert_eq!(shard.as_deref(), expected, "{variables}");
        }
    }

    #[test]
    fn no_two_tasks_of_any_array_share_a_shard() {
        for members in 1_u32..1 << 9 {
            let tasks: Vec<u64> = (0..9).filter(|task| members >> task & 1 == 1).collect();
            for step in 1..=4 {
                let shape = [tasks[0], tasks[tasks.len() - 1], step, tasks.len() as u64];
                let shards: Vec<_> = tasks
                    .iter()
                    .filter_map(|&task| shard(&lookup(&array(task, shape))).ok())
                    .collect();
                assert!(shards.is_sorted_by(|a, b| a < b), "{tasks:?}");
                let is_even = tasks.windows(2).all(|pair| pair[1] - pair[0] == step);
                assert_eq!(shards.len() == tasks.len(), is_even, "{tasks:?}");
            }
        }
    }

    #[test]
    fn only_several_ranks_share_an_output() {
        let mpi = "OMPI_COMM_WORLD_LOCAL_RANK=0 OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE";
        let srun = "SLURM_SRUN_COMM_PORT=1 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS";
        for (variables, name) in [(mpi, "mpirun"), (srun, "srun")] {
            assert_eq!(launcher(&lookup(&format!("{variables}=2"))), Some(name));
            assert_eq!(launcher(&lookup(&format!("{variables}=1"))), None);
        }
        assert_eq!(launcher(&lookup(&array(1, [0, 3, 1, 4]))), None);
    }
}
