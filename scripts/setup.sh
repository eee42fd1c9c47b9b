# The set-up that the other scripts share. Source it.
#
#   GCS_BUILD_DIR   where to build (default: build/)
#   GCS_JOBS        how many jobs to run at once (default: one for each processor)
#   GCS_WERROR=ON   treat compiler warnings as errors

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${GCS_BUILD_DIR:-$root/build}
jobs=${GCS_JOBS:-$(nproc)}
downloads=${XDG_CACHE_HOME:-$HOME/.cache}/gcs

build_packages=(g++ cmake ninja-build antlr4 libantlr4-runtime-dev uuid-dev llvm-dev zlib1g-dev
  libeigen3-dev nlohmann-json3-dev libexpat1-dev libminizip-dev libutf8proc-dev)
package_packages=(dpkg-dev file)
test_packages=("${package_packages[@]}" libgtest-dev libgmock-dev libbenchmark-dev libslvs1-dev ccache python3 python3-ezdxf)
# From version 22, clang-tidy passes over system headers, which makes it about four times as fast.
lint_packages=(clang-format-19 clang-tidy-22 mypy flake8)

# Lets clones in different folders share compiled files.
export CCACHE_BASEDIR=${CCACHE_BASEDIR:-$root}

# Does nothing where there is no dpkg: CMake then names what is missing.
install_packages() {
  command -v dpkg-query >/dev/null || return 0
  local installed package missing=() as_root=()
  installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "$package installed" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing ${missing[*]}"
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  # One unreachable source fails the update, though the packages may well come from another.
  "${as_root[@]}" apt-get update -q || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends "${missing[@]}"
}

# code-server needs Node 20, and Debian 12 has 18. Any other is used only to fetch that, and an npm to go with
# it, since Debian's npm runs on Debian's Node alone.
install_node() {
  command -v npm >/dev/null || install_packages nodejs npm
  [[ $(node --version) != v20.* ]] || return 0
  local programs=$downloads/node/node_modules/.bin
  [[ -x $programs/node && -x $programs/npm ]] ||
    npm install --prefix "$downloads/node" --ignore-scripts --no-audit --no-fund \
      "node-$(node -p 'process.platform + "-" + process.arch')@20.19.5" npm@10.9.3
  export PATH=$programs:$PATH
}

is_configured() {
  [[ -f $build/build.ninja || -f $build/Makefile ]]
}

configure() {
  local generator=()
  [[ -f $build/CMakeCache.txt ]] || generator=(-G Ninja)
  cmake -S "$root" -B "$build" "${generator[@]}" --log-level=WARNING ${GCS_WERROR:+"-DGCS_WERROR=$GCS_WERROR"} "$@"
}

build_targets() {
  cmake --build "$build" --parallel "$jobs" --target "$@"
}
