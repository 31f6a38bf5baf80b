#!/bin/sh
# Runs the tests that need Debian's programs, in a network namespace that has only loopback,
# so that nothing a third-party UE resolves or sends can leave it.
set -eu
cd "$(dirname "$0")/../.."
PATH="$PATH:/usr/sbin:/sbin"
if [ "$(id -u)" = 0 ]; then namespaces=--net; else namespaces='--user --map-root-user --net'; fi
# shellcheck disable=SC2086
exec unshare $namespaces sh -c 'ip link set lo up && exec node_modules/.bin/vitest run --config test/interop/vitest.config.ts "$@"' sh "$@"
