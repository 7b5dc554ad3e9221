#!/bin/bash
# Runs a program from proofs/ in parts, one for each task of an array that counts from 1:
#
#   sbatch --array=1-16 proofs.sbatch ./nine_cube
#   sbatch --array=1-50 proofs.sbatch ./symmetric export.txt swap2-flip4
#
# The claim is confirmed once the output of every part says so. To repeat some parts, state how
# many there are in all: PARTS=50 sbatch --array=7,31 proofs.sbatch ...
#SBATCH --job-name=qcolor-proof
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --mem=2G
#SBATCH --time=1:00:00
#SBATCH --output=proof-%A-%a.log

exec "$@" "${SLURM_ARRAY_TASK_ID:?submit this with --array}/${PARTS:-$SLURM_ARRAY_TASK_MAX}"
