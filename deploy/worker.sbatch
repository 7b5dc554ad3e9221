#!/bin/bash
# One qcolor worker, which uses every CPU of its allocation:
#
#   sbatch --cpus-per-task=32 --time=4:00:00 worker.sbatch DIR [OPTIONS OF qcolor worker]
#
# Set QCOLOR to the binary unless it is on the PATH.
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

if ((${SLURM_JOB_NUM_NODES:-1} > 1)); then
    echo "error: a worker runs on one node. Submit one job for each node, as with --array" >&2
    exit 2
fi
# Submitted from a shell under srun, the job has inherited these, and would share out its CPUs.
unset "${!SLURM_STEP_@}"
# A warning that comes before the worker listens must not kill it.
trap '' USR1
# Only the batch shell gets the warning, so the worker takes its place.
exec "${QCOLOR:-qcolor}" worker --requeue --dir "$@"
