#!/usr/bin/env bash
# Runs a fault campaign as a Slurm job array, and merges its shards when they have all ended.
#
#     campaign.sh SHARDS FOLDER [options and circuits of ftx campaign]
#
# FOLDER gets a journal and a log for each shard, and then report.txt, report.json, report.csv and report.html. It and
# the circuits must be on a file system that all nodes see. If a shard is killed or runs out of time, submit the same
# command again: every shard resumes from its journal. sbatch takes the rest from its environment, as SBATCH_PARTITION
# and SBATCH_TIMELIMIT. FTX names the program, and FTX_CPUS the cores for each shard.
set -euo pipefail

submit() {
    if [ $# -lt 3 ] || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
        echo "usage: $0 SHARDS FOLDER [options and circuits of ftx campaign]" >&2
        exit 2
    fi
    local shards=$1 folder=$2 ftx logs array merge
    shift 2
    ftx=$(command -v "${FTX:-ftx}") || { echo "$0: cannot find '${FTX:-ftx}'; set FTX" >&2 && exit 2; }
    mkdir -p "$folder"
    rm -f "$folder"/report.{txt,json,csv,html}
    logs=${folder//%/%%}
    array=$(sbatch --parsable --job-name=ftx-shard --array="1-$shards" --cpus-per-task="${FTX_CPUS:-1}" --requeue \
        --output="$logs/shard-%a.log" "$0" --as-shard "$ftx" "$shards" "$folder" "$@")
    # After any ending: a shard with unknown faults has status 3, and ftx merge refuses one that is unfinished.
    merge=$(sbatch --parsable --job-name=ftx-merge --dependency="afterany:${array%%;*}" --output="$logs/merge.log" \
        "$0" --as-merge "$ftx" "$shards" "$folder")
    echo "submitted the array ${array%%;*} and the merge ${merge%%;*}"
}

run_shard() {
    local ftx=$1 shards=$2 folder=$3
    shift 3
    exec "$ftx" campaign --shard "$SLURM_ARRAY_TASK_ID/$shards" --journal "$folder/shard-$SLURM_ARRAY_TASK_ID.journal" \
        --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
}

run_merge() {
    local ftx=$1 shards=$2 folder=$3 journals=() shard json status=0
    for ((shard = 1; shard <= shards; shard++)); do journals+=("$folder/shard-$shard.journal"); done
    json=$("$ftx" merge --json --csv "$folder/report.csv" --html "$folder/report.html" -- "${journals[@]}") || status=$?
    [ -n "$json" ] || exit "$status"
    printf '%s\n' "$json" >"$folder/report.json"
    exec "$ftx" merge -- "${journals[@]}" >"$folder/report.txt"
}

case ${1:-} in
--as-shard) run_shard "${@:2}" ;;
--as-merge) run_merge "${@:2}" ;;
*) submit "$@" ;;
esac
