#!/bin/sh
# sbatch examples/cluster/sample.slurm
# If the job is pre-empted or runs out of time, submit it again: it goes on from where it was.
#SBATCH --job-name=betascale
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=01:00:00
#SBATCH --requeue

export OMP_NUM_THREADS="$SLURM_CPUS_PER_TASK"
srun --mpi=pmix --cpus-per-task="$SLURM_CPUS_PER_TASK" \
    betascale sample examples/sen/sen.yaml --samples 20000 -o sen-samples --resume
