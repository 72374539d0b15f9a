#!/bin/bash
# Pretrains on two nodes of four GPUs, and puts itself back in the queue when its time runs out.
#   sbatch samples/slurm/pretrain.sbatch STORE CONFIG RUN
#SBATCH --job-name=eegfm
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=4
#SBATCH --gpus-per-node=4
#SBATCH --cpus-per-task=4
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append

# On SIGTERM the ranks finish their step and save. The same command then resumes.
trap 'ending=1; scancel --signal=TERM "$SLURM_JOB_ID"' USR1

# Use --mpi=pmi2 with MPICH. Without --kill-on-bad-exit, the other ranks would wait for one that was killed.
srun --mpi=pmix --kill-on-bad-exit=1 --cpus-per-task "$SLURM_CPUS_PER_TASK" \
    eegfm pretrain "$1" --config "$2" --out "$3" --device cuda --threads "$SLURM_CPUS_PER_TASK" &
step=$!
wait "$step"
status=$?

if [[ -n ${ending:-} ]]; then
    wait "$step" || scontrol requeue "$SLURM_JOB_ID"
    exit 0
fi
exit "$status"
