#!/bin/bash
#SBATCH --job-name=agcodes
#SBATCH --array=0-7
#SBATCH --cpus-per-task=2
#SBATCH --time=01:00:00

# Each task of the array runs one shard. Submit the whole array again after a time limit or a lost
# node: finished shards end at once, and the others resume from their files. Then run
#     agcodes merge shard-*.jsonl --plot failures.svg
agcodes simulate hermitian:q=4,m=15 --decoder power:l=2 gs:s=1,l=2 --errors 24..28 \
    --trials "${TRIALS:-1e8}" --seed 1 --threads "$SLURM_CPUS_PER_TASK" \
    --shard auto --output 'shard-{shard}.jsonl'
