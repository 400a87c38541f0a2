# shellcheck shell=bash disable=SC2034
# The Debian 12 packages that each script needs, and the functions that install them and set up a build.
build_packages=(build-essential cmake ninja-build pkg-config libgmp-dev libxxhash-dev libjansson-dev libcadical-dev
    zlib1g-dev coq libcoq-core-ocaml-dev libzarith-ocaml-dev ocaml-findlib)
test_packages=(libcriterion-dev dpkg-dev file yosys nextpnr-ice40 ghdl berkeley-abc iverilog verilator jq iproute2
    chromium poppler-utils slurmctld slurmd slurm-client)
lint_packages=(clang-format clang-tidy shellcheck)
fuzz_packages=(clang libclang-rt-14-dev libcriterion-dev)
bench_packages=(berkeley-abc time yosys iverilog ghdl nextpnr-ice40 jq)

install_missing() {
    local package missing=() as_root=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ "${#missing[@]}" -gt 0 ] || return 0
    echo "Installing Debian packages: ${missing[*]}" >&2
    [ "$(id -u)" -eq 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# configure FOLDER OPTION...: a folder that was configured before keeps its generator.
configure() {
    local folder=$1 generator=()
    shift
    [ -f "$folder/CMakeCache.txt" ] || generator=(-G Ninja)
    cmake -S . -B "$folder" "${generator[@]}" "$@" >/dev/null
    CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
    export CMAKE_BUILD_PARALLEL_LEVEL
}
