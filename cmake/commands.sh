# shellcheck shell=bash disable=SC2034
# What examples/run, tests/run, benchmarks/run and tests/parts/* share. These functions write only to stderr.

root=$(CDPATH='' cd -P -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
library_packages=(g++ cmake make libeigen3-dev libmpfi-dev libmpfr-dev libgmp-dev)
example_packages=("${library_packages[@]}" nlohmann-json3-dev)
referee_packages=(g++ cmake make libflint-arb-dev libflint-dev nlohmann-json3-dev)
warnings=(-Wall -Wextra -Wconversion -Werror)
link_flags=(-lmpfi -lmpfr -lgmp -pthread)
release=0fec7af
last_release=63f80af
# Large pages make the compilers faster.
compiler_tunables=${GLIBC_TUNABLES:-glibc.malloc.hugetlb=1}

say() { printf '%s\n' "$*" >&2; }

# Exit codes 1 and 2 mean "not proved" and "bad input", so a failure to install or build is 3.
fail() {
  say "plumb: $*"
  exit 3
}

cores() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# Whether the history reaches back to the release. That of an archive or a shallow clone does not.
has_release() { git -C "$root" cat-file -e "$release^{commit}" 2>/dev/null; }

# is_one_of WORD WORD...
is_one_of() {
  local word
  for word in "${@:2}"; do [[ $word == "$1" ]] && return; done
  return 1
}

# locked NAME COMMAND...: runs COMMAND while no other process holds the lock NAME of this checkout.
locked() {
  mkdir -p "$root/build" || fail "cannot create $root/build"
  {
    if command -v flock >/dev/null && ! flock -n 9; then
      say "Waiting for another run to finish with the $1."
      flock 9
    fi
    "${@:2}" 9>&-
  } 9>"$root/build/$1.lock"
}

# Prints those of the packages NAME or NAME:ARCHITECTURE that are not installed.
missing_packages() {
  local installed native package
  installed=$'\n'$(dpkg-query -W -f='${Package}:${Architecture} ${db:Status-Status}\n')$'\n'
  native=$(dpkg --print-architecture)
  for package; do
    [[ $installed == *$'\n'$package" installed"$'\n'* || $installed == *$'\n'$package":$native installed"$'\n'* ||
      $installed == *$'\n'$package":all installed"$'\n'* ]] || echo "$package"
  done | sort -u
}

install_missing_packages() {
  local missing package as_root=(env)
  read -r -d '' -a missing < <(missing_packages "$@") || true
  ((${#missing[@]})) || return 0
  if (($(id -u) != 0)); then
    command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
    as_root=(sudo env)
  fi
  say "Installing the missing Debian packages: ${missing[*]}"
  for package in "${missing[@]}"; do
    if [[ $package == *:* ]] && ! dpkg --print-foreign-architectures | grep -qx "${package#*:}"; then
      say "Adding the architecture ${package#*:} to dpkg."
      "${as_root[@]}" dpkg --add-architecture "${package#*:}" || fail "could not add ${package#*:}"
    fi
  done
  local apt=("${as_root[@]}" DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=600)
  local install=(install --yes --no-remove --no-install-recommends "${missing[@]}")
  # Update the package lists only if they are absent or out of date.
  if apt-get --simulate "${install[@]}" &>/dev/null && "${apt[@]}" "${install[@]}"; then return; fi
  "${apt[@]}" update || say "apt-get update failed; going on with the lists that there are."
  "${apt[@]}" "${install[@]}" || fail "could not install ${missing[*]}"
}

update_package_lists() {
  if (($(id -u) == 0)); then apt-get -q update; else sudo apt-get -q update; fi
}

# install_packages PACKAGE...: installs those that are missing. On a system without apt it names them all.
install_packages() {
  if command -v dpkg-query >/dev/null && command -v apt-get >/dev/null; then
    locked packages install_missing_packages "$@" </dev/null >&2
  else
    say "This needs your system's equivalents of these Debian packages: $*"
  fi
}

# Prints what makes a build folder useless when it changes: the place, the compiler, the libraries and the processor.
build_signature() {
  echo "$root ${CXX-} ${CXXFLAGS-} ${CMAKE_PREFIX_PATH-} $(uname -m) $(grep -s -m1 -E '^(flags|Features)' /proc/cpuinfo)"
}

# configure FOLDER CMAKE_OPTION...: configures the project in FOLDER, unless that is done. -S names another.
configure() {
  local folder=$1 signature log
  signature=$(build_signature)$'\n'${*:2}
  [[ -f $folder/signature && $(<"$folder/signature") == "$signature" ]] && return
  rm -rf "$folder"
  log=$(cmake -S "$root" -B "$folder" -G 'Unix Makefiles' -DCMAKE_BUILD_TYPE= "${@:2}" 2>&1) ||
    fail "CMake failed:"$'\n'"$log"
  echo "$signature" >"$folder/signature"
}

# Under an outer make, take turns with its jobs. Otherwise use every core.
shared_make() {
  if [[ ${MAKEFLAGS-} == *--jobserver-* ]]; then
    make --no-print-directory "$@"
  else
    make --no-print-directory -j"$(cores)" "$@"
  fi
}

# build FOLDER [TARGET...]
build() {
  # The first call lets CMake see new source files before make looks up their targets.
  { shared_make -C "$1" cmake_check_build_system && GLIBC_TUNABLES=$compiler_tunables shared_make -C "$1" "${@:2}"; } \
    </dev/null >&2 || fail "the build failed"
}

# run_ctest FOLDER [OPTION...]: runs the tests, and prints one note for each kind that was skipped.
run_ctest() {
  ctest --test-dir "$1" --parallel "$(cores)" --output-on-failure --no-tests=error --timeout 900 "${@:2}"
  sed -n -E "s/.* \.\.\. skipped ['\"](.*)['\"]$/note: skipped: \1/p" "$1/Testing/Temporary/LastTest.log" | sort -u
}

# The part `unit` builds in unit_folder. A file that is compiled with unit_flags can be linked with its objects, of
# which unit_objects are the library's. Those are optimised and the linker keeps the first copy of an inline
# function, so name them first.
set_unit_build() {
  unit_folder=$root/build/tests/unit
  unit_objects=("$unit_folder"/CMakeFiles/plumb_compiled.dir/cmake/compiled_{53,256}.cpp.o)
  # shellcheck disable=SC2207
  unit_flags=($(native_flag g++) -DNDEBUG -DPLUMB_MPI)
}

# unit_command NAME: prints the path of a program of that build which acts as `examples/run NAME`.
unit_command() { echo "$root/build/tests/unit/tests/examples/$1"; }

# Builds the tests and the examples with GCC, optimised and with warnings as errors.
build_unit_tests() {
  set_unit_build
  locked unit configure "$unit_folder" -DCMAKE_CXX_COMPILER=g++ -DCMAKE_BUILD_TYPE=Tests -DPLUMB_BUILD_TESTS=ON \
    -DPLUMB_TEST_EXAMPLES=ON -DCMAKE_CXX_FLAGS="-O1 $(native_flag g++) -DNDEBUG -Werror"
  locked unit build "$unit_folder" --keep-going
}

# Confines what mpirun starts from here to this machine: shared memory, and the loopback interface.
keep_mpi_local() {
  export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_plm=isolated \
    OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
  if (($(id -u) == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi
}

# native_flag COMPILER: prints -march=native if the compiler has it.
native_flag() {
  if "$1" -march=native -fsyntax-only -x c++ /dev/null 2>/dev/null; then echo -march=native; fi
}

# programs_in PAGE...: prints PAGE@LINE for the opening fence of each ```cpp block that contains `int main`.
programs_in() {
  awk '/^ *```cpp *$/ { start = FNR; next }
       /^ *```/ { start = 0 }
       start && /int main/ { print FILENAME "@" start; start = 0 }' "$@"
}

# program_at PAGE@LINE: prints that block.
program_at() {
  awk -v start="${1##*@}" 'FNR == start { print "#line " start + 1 " \"" FILENAME "\"" }
                           FNR > start { if (/^ *```/) exit; print }' "${1%@*}"
}

# examples_folder KIND: a kind of build is BITS, BITS-mpi or "referee".
examples_folder() {
  if [[ $1 == 53 ]]; then echo "$root/build/examples"; else echo "$root/build/examples-${1#53-}"; fi
}

# configure_examples KIND
configure_examples() {
  local folder options
  folder=$(examples_folder "$1")
  options=(-DPLUMB_BUILD_EXAMPLES=ON -DPLUMB_EXAMPLE_BITS="${1%-mpi}")
  [[ $1 != *-mpi ]] || options+=(-DPLUMB_MPI=ON)
  [[ $1 != referee ]] || options=(-S "$root/examples/referee")
  configure "$folder" -DCMAKE_RUNTIME_OUTPUT_DIRECTORY="$folder" "${options[@]}"
}

# build_examples KIND NAME...: builds each in its folder, and leaves NAME.stamp with the time at which it began.
build_examples() {
  local folder name
  folder=$(examples_folder "$1")
  configure_examples "$1"
  shift
  build_signature >"$folder/began"
  # CMake's makefile takes named targets one at a time, so several are built as "all".
  if (($# == 1)); then build "$folder" "$1"; else build "$folder"; fi
  for name; do cp -p "$folder/began" "$folder/$name.stamp"; done
}

# Prints the names that examples/run takes, but for "referee".
example_names() {
  find "$root/examples" "$root"/examples/cli/{commands,examples} -maxdepth 1 -name '*.cpp' 2>/dev/null |
    sed 's|.*/||; s/\.cpp$//' | sort -u
}

# has_options NAME: whether examples/cli serves that name.
has_options() { [[ -f $root/examples/cli/commands/$1.cpp || -f $root/examples/cli/examples/$1.cpp ]]; }

# install_and_build KIND NAME: installs packages only if CMake misses something. So it uses libraries that lie
# elsewhere, as under CMAKE_PREFIX_PATH.
install_and_build() {
  local packages=("${example_packages[@]}")
  [[ $1 != referee ]] || packages=("${referee_packages[@]}")
  [[ $1 != *-mpi ]] || packages+=(libopenmpi-dev)
  (configure_examples "$1") &>/dev/null || install_packages "${packages[@]}"
  build_examples "$@"
}

# run_jobs COMMAND [--OPTION] WORD...: runs COMMAND [--OPTION] WORD for each word, one to a core, and fails if
# any fails. Nested calls and builds share the cores through make's job server.
run_jobs() {
  local command=$1 option=
  shift
  if [[ ${1-} == --* ]]; then
    option=$1
    shift
  fi
  PLUMB_JOB=$command PLUMB_JOB_OPTION=$option shared_make --keep-going --no-builtin-rules -f "$root/cmake/jobs.mk" "$@"
}

# Sets compile_flags to what a plain compiler line needs for the headers of this checkout.
set_compile_flags() {
  local eigen
  eigen=$(pkg-config --cflags-only-I eigen3)
  eigen=${eigen#-I}
  compile_flags=(-std=c++20 -I"$root/include" -isystem "${eigen% }")
}

# Adds to compile_flags what plumb/mpi.hpp needs.
add_mpi_flags() {
  compile_flags+=(-DPLUMB_MPI -DOMPI_SKIP_MPICXX -isystem "$(pkg-config --variable=includedir ompi-c)")
}

# Sets scratch to a new folder outside the checkout, which is removed on exit.
make_scratch() {
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
}
