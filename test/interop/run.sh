#!/bin/sh
# Runs the tests that need Debian's programs, in network namespaces that have only loopback,
# so that nothing a third-party UE resolves or sends can leave them. Arguments go to Vitest.
set -eu
cd "$(dirname "$0")/../.."

if [ $# = 0 ]; then
  # Files use fixed ports, so each gets a namespace of its own. Most of them wait more than they compute.
  slowest='test/interop/stacks.test.ts test/interop/lab.test.ts test/interop/watch-leaks.test.ts'
  # shellcheck disable=SC2016,SC2086
  { printf '%s\n' $slowest; find test/interop -name '*.test.ts' | sort; } | awk '!seen[$0]++' |
    xargs -n 1 -P 3 sh -c 'output=$(sh test/interop/run.sh "$1" --silent=passed-only 2>&1) && code=0 || code=1; printf "%s\n" "$output"; exit $code' sh
  exit
fi

PATH="$PATH:/usr/sbin:/sbin"
if [ "$(id -u)" = 0 ]; then namespaces=--net; else namespaces='--user --map-root-user --net'; fi
# shellcheck disable=SC2086
exec unshare $namespaces sh -c 'ip link set lo up && exec node_modules/.bin/vitest run --config test/interop/vitest.config.ts "$@"' sh "$@"
