#!/usr/bin/env bash
# Reruns docs/benchmarks.md: scripts/benchmarks.sh FOLDER [SECTION...]. It needs plsnet on the PATH, and skips what is done.
# The section "public" needs its instances in the folders boland, snd-rr, renault and canad of FOLDER.
set -euo pipefail
cookbook=$(cd "$(dirname "$0")/../examples/cookbook" && pwd)
mkdir -p "$1"
cd "$1"
shift

# generate SET NAME OPTIONS...
generate() {
  mkdir -p "$1"
  plsnet generate --family hard --out "$1/$2.json" "${@:3}"
}

# bench SET SECONDS OPTIONS...
bench() { plsnet bench "$1" --out "$1.csv" --plans "$1-plans" --time-limit "$2" --quiet "${@:3}"; }

tariff() { if (($1)); then echo "m$1"; else echo veh; fi; }

public() {
  bench boland 60 --threads 2
  bench snd-rr 60 --threads 2
  bench renault 60 --threads 2
  bench canad 60 --threads 2 --gap 0
}

classes() {
  for size in 100 150 200; do
    for seed in 1 2 3 4 5; do
      for segments in 3 4 5; do
        generate piecewise "k$size-m$segments-$seed" --shipments $size --segments $segments --seed $seed
      done
      generate vehicles "k$size-veh-$seed" --shipments $size --segments 0 --seed $seed
    done
  done
  bench piecewise 10 --threads 2
  bench vehicles 10 --threads 2

  for seed in 1 2 3 4 5; do
    generate optimal "k100-m4-$seed" --shipments 100 --segments 4 --seed $seed
  done
  bench optimal 20 --threads 2 --gap 0
}

scale() {
  generate scale k500-1 --shipments 500 --segments 4
  generate scale k2000-1 --shipments 2000 --segments 4
  generate scale k20000-1 --shipments 20000 --segments 4 --terminals 100
  bench scale 20 --threads 2
}

national() {
  week() { plsnet generate --family national --out "national/$1.json" "${@:2}"; }
  mkdir -p national
  week t25-k1500-1 --terminals 25 --shipments 1500
  week t50-k5000-1 --terminals 50 --shipments 5000
  week t50-k5000-m4-1 --terminals 50 --shipments 5000 --segments 4
  week t120-k20000-1 --terminals 120 --shipments 20000
  week t120-k50000-1 --terminals 120 --shipments 50000
  week t50-k5000-repeat-1 --conditions repeat
  bench national 60 --threads 2
}

paths() {
  generate paths k200-m4-1 --shipments 200 --segments 4
  generate paths k200-veh-1 --shipments 200 --segments 0
  bench paths 15 --threads 2 --run ten= --run "all=--paths all"
}

conditions() {
  for condition in transfer hours late outsource room all; do
    generate conditions "k200-$condition-1" --shipments 200 --segments 4 --conditions $condition
  done
  generate conditions k200-empties-1 --shipments 200 --segments 0 --conditions empties
  generate conditions k500-all-1 --shipments 500 --segments 4 --conditions all
  bench conditions 10 --threads 2
}

rules() {
  for rule in throughput tree shifts tags; do
    generate rules "k500-$rule-1" --shipments 500 --segments 4 --costly-rule $rule
  done
  bench rules 10 --threads 2

  generate cookbook k500-1 --shipments 500 --segments 4
  runs=()
  for script in "$cookbook"/*.fsx; do
    # The first is no rule, and the limits of the others are made for the cookbook's own instances.
    case $script in */ten-cut.fsx | */co2-cap.fsx | */least-fill.fsx) continue ;; esac

    # Fills the cache, so that compiling is not timed.
    plsnet solve "$cookbook/instances/small-1.json" --rules "$script" >/dev/null 2>&1 || true
    runs+=(--run "$(basename "$script" .fsx)=--rules $script")
  done
  bench cookbook 10 --threads 2 "${runs[@]}"
}

paper() {
  for size in 10 60 100; do
    for segments in 3 4 5 0; do
      for seed in 1 2 3; do
        generate paper "k$size-$(tariff $segments)-$seed" --shipments $size --segments $segments --seed $seed
      done
    done
  done
  runs=(--threads 1 --run search= --run "pruned=--method cons" --run "cons=--method cons --no-prune" --run "ten=--method ten")

  # Two runs of one thread share the machine.
  mkdir -p shards
  for shard in 1 2; do
    plsnet bench paper --time-limit 20 "${runs[@]}" --quiet --shard $shard/2 --out shards/$shard.csv >/dev/null &
  done
  wait
  plsnet bench paper --time-limit 20 "${runs[@]}" --merge shards --profile profile.svg
}

(($#)) || set -- national classes scale paths conditions rules paper
for section in "$@"; do
  printf '\n== %s\n' "$section"
  "$section"
done
