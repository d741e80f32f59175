#!/bin/bash
# Runs a command beside a private Slurm cluster of one node on loopback, and stops it afterwards.
set -euo pipefail

if [ "$(id -u)" != 0 ]; then
  echo "$0 needs root, to start slurmd." >&2
  exit 2
fi
if ! hash munged slurmctld slurmd sbatch 2>/dev/null; then
  echo "Slurm is missing; on Debian: apt install slurmctld slurmd slurm-client munge" >&2
  exit 2
fi
# The daemons listen on the address of the host name, so give them one that means loopback.
if [ "$(uname -n)" != localhost ]; then
  exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$0" "$@"
fi

dir=$(mktemp -d)
export SLURM_CONF=$dir/slurm.conf
daemons=()
stop() {
  timeout 5 scancel --me 2>/dev/null || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$dir"
}
trap stop EXIT

start() {
  "$@" >>"$dir/daemons.log" 2>&1 &
  daemons+=($!)
}

await() {
  for _ in $(seq 300); do
    "$@" && return
    sleep 0.1
  done
  cat "$dir/daemons.log" >&2
  echo "Slurm did not start." >&2
  exit 2
}

node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }

cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$dir/munge.socket
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8 RealMemory=16384
PartitionName=test Nodes=localhost Default=YES
EOF

chmod 755 "$dir"
(umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")
start munged --foreground --key-file="$dir/munge.key" --socket="$dir/munge.socket" \
  --pid-file="$dir/munged.pid" --seed-file="$dir/munged.seed"
await test -S "$dir/munge.socket"
start slurmctld -D
start slurmd -D -N localhost
await node_is_idle

"$@"
