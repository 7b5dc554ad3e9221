//! Using the CPUs and the time that SLURM gives, under the local SLURM.

use crate::local_slurm::Cluster;
use crate::processes::*;
use crate::support::stdout_of;
use std::fs;
use std::path::Path;

fn serve(cluster: &Cluster) -> Process {
    // Workers cannot reach it, so they wait.
    let words = format!("coordinator {SMALL_JOB} --listen 127.0.0.1 --advertise 127.0.0.1:1");
    let coordinator = Process::start(&mut cluster.qcolor(&words));
    coordinator.wait_for_log("serving");
    coordinator
}

pub fn log_when(path: &Path, text: &str) -> String {
    let read = || fs::read_to_string(path).unwrap_or_default();
    wait_until(&format!("{} says `{text}`", path.display()), || read().contains(text));
    read()
}

/// The threads of each worker that wrote into a log.
pub fn threads_in(log: &str) -> Vec<usize> {
    let numbers = log.split("threads=").skip(1).map(|rest| rest.split_whitespace().next());
    numbers.map(|number| number.unwrap().parse().unwrap()).collect()
}

#[test]
fn a_shape_with_several_nodes_is_refused() {
    let Some(cluster) = Cluster::up(3, "") else { return };
    let shape = "--nodes=3 --ntasks=3";
    let message = refusal(&mut cluster.qcolor(&format!("slurm submit --workers 1 -- {shape}")));
    assert!(message.contains("one worker for each node"), "{message}");
    assert!(
        refusal(&mut cluster.keeper(1, shape)).contains("one node") && cluster.queued().is_empty()
    );
    stdout_of(&mut cluster.user(&format!("sbatch {shape} worker.sbatch job")));
    log_when(&cluster.home.join("slurm-1.out"), "a worker runs on one node");
}

#[test]
fn a_worker_uses_the_cpus_of_all_the_tasks_of_its_job() {
    let Some(cluster) = Cluster::up(2, "") else { return };
    let _coordinator = serve(&cluster);
    let here = std::thread::available_parallelism().unwrap().get();
    for (job, shape, cpus) in [(1, "--ntasks=2 -c 1", 2), (2, "--exclusive -c 1", 4)] {
        stdout_of(&mut cluster.qcolor(&format!("slurm submit --workers 1 -- {shape}")));
        let log = log_when(&cluster.dir.join(format!("slurm/{job}.log")), "waiting for");
        assert_eq!(threads_in(&log), [here.min(cpus)], "{shape}");
    }
}

#[test]
fn the_tasks_of_srun_use_each_cpu_once() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    let mut srun =
        Process::start(&mut cluster.user("srun -n 4 ./qcolor worker --dir job --wait 0"));
    srun.ends_with(5);
    assert_eq!(threads_in(&srun.log()), [1; 4]);
}

#[test]
fn the_warning_is_scaled_to_a_short_time_limit() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    let script = stdout_of(&mut cluster.qcolor("slurm submit --workers 1 --dry-run -- --time=2"));
    assert!(script.contains("#SBATCH --signal=B:USR1@30\n"), "{script}");
    // This script asks for the warning at the very start. SLURM would take up to 30 s to send it.
    stdout_of(&mut cluster.user("sbatch --time=2 worker.sbatch job"));
    let log = cluster.home.join("slurm-1.out");
    log_when(&log, "waiting for the coordinator");
    cluster.slurm("scancel -b -s USR1 1");
    log_when(&log, "warned early");
}

#[test]
fn a_link_that_leads_elsewhere_on_the_nodes_is_not_resolved() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    let shell = |line: &str| stdout_of(cluster.user("bash -c").arg(line));
    shell(
        "mkdir login && cp qcolor login && ln -s login scratch && cd scratch &&
           ./qcolor slurm submit --dir job --workers 1 -- --hold",
    );
    shell("mv login node && ln -sfn node scratch && scontrol release 1");
    let log = log_when(&cluster.home.join("node/job/slurm/1.log"), "waiting for the coordinator");
    assert!(log.contains("scratch/job/access.json") && !log.contains("chdir"), "{log}");
}

#[test]
fn the_coordinators_script_takes_either_way_to_ask_for_memory() {
    let Some(cluster) = Cluster::up(1, "") else { return };
    for memory in ["--mem-per-cpu=1G", "--mem=1G"] {
        stdout_of(
            &mut cluster.user(&format!("sbatch --hold {memory} coordinator.sbatch job paper")),
        );
    }
    assert_eq!(cluster.queued().len(), 2);
}

#[test]
fn the_local_cluster_starts_with_a_node_in_two_partitions() {
    let Some(cluster) = Cluster::up(2, "PartitionName=second Nodes=n1") else { return };
    assert_eq!(cluster.slurm("sinfo -h -N -o %N"), "n1\nn1\nn2\n");
}
