#!/usr/bin/env bash
# Installs a build, moves it, and uses it as an outside project would. Then checks what the .deb holds.
set -euo pipefail
build=$1 compiler=$2
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cmake --install "$build" --prefix "$work/first" >/dev/null
mv first prefix
prefix/bin/gcs-lsp --version
prefix/bin/gcsc check prefix/share/doc/gcs/examples/bracket.gcs

for command in $(prefix/bin/gcsc --help | sed -nE 's/^  ([a-z]+)  .*/\1/p'); do
  grep -q "^\.BI $command " prefix/share/man/man1/gcsc.1 || { echo "the manual page lacks $command"; exit 1; }
  commands=$((${commands:-0} + 1))
done
((commands >= 9))

prefix/bin/gcsc compile - -o triangle.plan <<'END'
param side = 10
point A = (-5, 0)
point B = (5, 0)
point C near (0, 8)
distance(A, C) = side
distance(B, C) = side
END
cmake -S "$here/outside" -B outside -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" -DCMAKE_CXX_COMPILER="$compiler" >/dev/null
cmake --build outside

# With no flag for the package: these variables stand for a prefix that the compiler searches, such as /usr.
library=$(find "$work/prefix" -name libgcs_solver.a)
CPLUS_INCLUDE_PATH=$work/prefix/include LIBRARY_PATH=$(dirname "$library") \
  "$compiler" -std=c++20 "$here/outside/main.cpp" -lgcs_solver -o outside/bare

for program in prefixed quoted both bare; do
  diff <(outside/$program <triangle.plan) <(printf '12\n5\n12 1\n')
done
for header in prefix/include/gcs/solver/*.h; do
  [[ $(grep -c "solver/${header##*/}" "$here/outside/main.cpp") == 2 ]] || { echo "$header is not tried both ways"; exit 1; }
done

command -v dpkg-deb >/dev/null || exit 0
cpack --config "$build/CPackConfig.cmake" -B "$work/deb"
dpkg-deb --field deb/*.deb Depends | grep libc6
dpkg-deb --extract deb/*.deb root
root/usr/bin/gcsc solve triangle.plan
ls root/usr/share/man/man1/gcsc.1 root/usr/include/gcs/solver/runner.h
find root/usr/lib -name gcs-config.cmake | grep .
