# shellcheck shell=bash source=tests/support/expect.sh
# Runs once: the job-array script, on a Slurm of one node that this test starts and ends.
# It has no authentication, so it listens on loopback only, and in a network of its own where one can be had.
if [ -z "${IN_OWN_NETWORK:-}" ] && unshare --net --uts true 2>/dev/null; then
    IN_OWN_NETWORK=1 exec unshare --net --uts bash "$0"
fi
source "$FTX_SOURCE/tests/support/expect.sh"
touch out err
PATH=$PATH:/usr/sbin
if [ -n "${IN_OWN_NETWORK:-}" ]; then
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo # or the resolver takes IPv4 for absent
    hostname localhost
fi
[[ $(getent ahostsv4 "$(hostname)") == 127.* ]] || complain "Slurm binds to this host's name, which is not on loopback"

port=$((20000 + RANDOM % 10000))
mkdir state spool
cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=$(hostname -s)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
NodeName=$(hostname -s) CPUs=4
PartitionName=all Nodes=ALL Default=YES
END
echo CgroupPlugin=cgroup/v1 >cgroup.conf
export SLURM_CONF=$PWD/slurm.conf

daemons=()
end_slurm() {
    local status=$?
    timeout 10 scancel --partition=all 2>/dev/null || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    [ "$status" -eq 0 ] || tail -n 20 ./*.log results*/*.log
}
trap end_slurm EXIT
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D >slurmd.log 2>&1 &
daemons+=($!)

await() {
    local deadline=$((SECONDS + 120))
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ] || complain "'$*' did not come true"
        kill -0 "${daemons[@]}" || complain 'a daemon has ended'
        sleep 0.2
    done
}
node_is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }
queue_is_empty() { [ -z "$(squeue --noheader)" ]; }
await node_is_idle
[ "$(ss -Hltn "( sport = :$port or sport = :$((port + 1)) )" | grep -c ' 127\.[0-9.]*:')" -eq 2 ] ||
    complain 'the daemons do not listen on loopback'

awk -v n=16 -f "$FTX_SOURCE/tests/campaign/chain.awk" >'the chain.bench'
campaign=('the chain.bench' --alarm err --model 'stuck,seu' --exclude 'check.d1*')
expect 0 "$FTX" campaign "${campaign[@]}" --csv whole.csv --html whole.html --json
mv out whole.json

# One shard finds its journal spoilt, so the merge must refuse. Submitted again, the others resume.
mkdir 'results 1'
echo spoilt >'results 1/shard-2.journal'
expect 0 "$FTX_SOURCE/examples/slurm/campaign.sh" 3 'results 1' "${campaign[@]}"
await queue_is_empty
grep -q 'shard-2.journal.*error' 'results 1/merge.log' || complain 'the merge did not refuse'
[ ! -e 'results 1/report.json' ] || complain 'there is a report without shard 2'
rm 'results 1/shard-2.journal'
expect 0 "$FTX_SOURCE/examples/slurm/campaign.sh" 3 'results 1' "${campaign[@]}"
await queue_is_empty
for kind in csv html json; do cmp "whole.$kind" "results 1/report.$kind" || complain "the $kind differs"; done
grep -q '^done: ' 'results 1/report.txt' || complain 'there is no summary'
