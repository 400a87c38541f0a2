# shellcheck shell=bash
# measure LOG COMMAND...: prints the CPU time of all threads and children in seconds, and the peak memory in MiB.
measure() {
    local log=$1 TIMEFORMAT='%3U %3S'
    shift
    { time /usr/bin/time -f %M -o "$log.memory" "$@" >"$log" 2>&1 || true; } 2>"$log.cpu"
    echo "$(tail -n 1 "$log.cpu") $(tail -n 1 "$log.memory")" | awk '{ printf "%.3f %.0f\n", $1 + $2, $3 / 1024 }'
}

# ended_normally LOG: whether the command that was measured had the exit status 0.
ended_normally() { ! grep -q '^Command' "$1.memory"; }
