#!/bin/sh
# Runs the script $1 beside a Slurm of one node, kept in ./slurm. Needs root.
set -eu
# This Slurm authenticates nobody, so it gets a network of its own.
[ "${2:-}" = isolated ] || exec unshare --net sh "$0" "$1" isolated
ip link set lo up
# With 127.0.0.1 alone, getaddrinfo takes the machine to have no IPv4.
ip address add 127.0.0.2/8 dev lo

home=$PWD/slurm
mkdir -p "$home/state" "$home/spool"
export SLURM_CONF="$home/slurm.conf"
cat > "$SLURM_CONF" <<END
ClusterName=one
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES
END
# No plugin above uses control groups, but the one for version 2 would ask systemd for a scope all the same.
echo CgroupPlugin=cgroup/v1 > "$home/cgroup.conf"

slurmctld -D > "$home/slurmctld.log" 2>&1 &
controller=$!
slurmd -D -N node > "$home/slurmd.log" 2>&1 &
trap 'kill $controller $!; wait' EXIT
for _ in $(seq 30); do
  [ "$(sinfo --noheader --format %t)" = idle ] && break
  sleep 1
done
timeout 240 sh -e "$1"
