//! The processors that this process has been given.

use qcolor_proto::MAX_THREADS;
use std::num::NonZeroUsize;

/// The least of the CPU affinity, the cgroup's quota and SLURM's grant.
pub fn threads() -> NonZeroUsize {
    // This takes both the affinity and the quota into account.
    let here = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let most = NonZeroUsize::new(MAX_THREADS as usize).unwrap_or(here);
    slurm_grant(|name| std::env::var(name).ok()).map_or(here, |grant| grant.min(here)).min(most)
}

/// This process's share of the CPUs that SLURM has given its job, or its step, on this node.
fn slurm_grant(variable: impl Fn(&str) -> Option<String>) -> Option<NonZeroUsize> {
    let number = |name| variable(name)?.parse::<usize>().ok();
    let on_this_node = |name| entry_of(&variable(name)?, number("SLURM_NODEID").unwrap_or(0));
    let Some(cpus) = number("SLURM_CPUS_ON_NODE") else {
        let cpus =
            number("SLURM_CPUS_PER_TASK").or_else(|| on_this_node("SLURM_JOB_CPUS_PER_NODE"));
        return NonZeroUsize::new(cpus?);
    };
    // Only srun sets this. A batch script runs once, however many tasks its job asked for.
    let tasks = on_this_node("SLURM_STEP_TASKS_PER_NODE").unwrap_or(1).max(1);
    // But it inherits that variable from a shell under srun. This list of the node's tasks is its own.
    let tasks = variable("SLURM_GTIDS").map_or(tasks, |ids| tasks.min(ids.split(',').count()));
    let has_one_more = number("SLURM_LOCALID").is_some_and(|task| task < cpus % tasks);
    NonZeroUsize::new((cpus / tasks + usize::from(has_one_more)).max(1))
}

/// A node's number in a list such as `2,1(x2)`, which stands for 2, 1, 1.
fn entry_of(list: &str, mut node: usize) -> Option<usize> {
    for run in list.split(',') {
        let (value, nodes) = run.trim_end_matches(')').split_once("(x").unwrap_or((run, "1"));
        match node.checked_sub(nodes.parse().ok()?) {
            Some(rest) => node = rest,
            None => return value.parse().ok(),
        }
    }
    None
}

/// The id of the SLURM job that this process runs in.
pub fn slurm_job() -> Option<String> {
    std::env::var("SLURM_JOB_ID").ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn grant(variables: &[(&str, &str)]) -> Option<usize> {
        let value = |name: &str| variables.iter().find(|v| v.0 == name).map(|v| v.1.to_owned());
        slurm_grant(value).map(NonZeroUsize::get)
    }

    #[test]
    fn a_batch_script_gets_all_the_cpus_of_its_node() {
        assert_eq!(grant(&[]), None);
        assert_eq!(grant(&[("SLURM_JOB_CPUS_PER_NODE", "2,1(x2)")]), Some(2));
        assert_eq!(grant(&[("SLURM_JOB_CPUS_PER_NODE", "16(x3)")]), Some(16));
        assert_eq!(grant(&[("SLURM_CPUS_PER_TASK", "3")]), Some(3));
        assert_eq!(grant(&[("SLURM_CPUS_PER_TASK", "1"), ("SLURM_CPUS_ON_NODE", "8")]), Some(8));
    }

    #[test]
    fn the_tasks_of_a_step_share_the_cpus_of_their_node() {
        let share = |node, task| {
            let step = [("SLURM_CPUS_ON_NODE", "8"), ("SLURM_STEP_TASKS_PER_NODE", "3(x2),16")];
            grant(&[step[0], step[1], ("SLURM_NODEID", node), ("SLURM_LOCALID", task)])
        };
        assert_eq!(["0", "1", "2"].map(|task| share("1", task)), [3, 3, 2].map(Some));
        assert_eq!(["0", "15"].map(|task| share("2", task)), [Some(1); 2]);
    }
}
