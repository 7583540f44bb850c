# The second checker is a project of its own, so that no header of plumb is on its path.
cmake_minimum_required(VERSION 3.21)
project(referee LANGUAGES CXX)

find_path(FLINT_INCLUDE_DIR flint/flint.h REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
set(arithmetic "${FLINT_LIBRARY}" "${GMP_LIBRARY}")
# Arb is a library of its own before FLINT 3.
if(NOT EXISTS "${FLINT_INCLUDE_DIR}/flint/arb.h")
  find_library(ARB_LIBRARY NAMES flint-arb arb REQUIRED)
  list(PREPEND arithmetic "${ARB_LIBRARY}")
endif()
find_package(nlohmann_json 3 REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(referee ${sources})
target_compile_features(referee PRIVATE cxx_std_20)
target_compile_options(referee PRIVATE $<$<CONFIG:>:-O2> -Wall -Wextra -Wconversion)
target_include_directories(referee SYSTEM PRIVATE "${FLINT_INCLUDE_DIR}")
target_link_libraries(referee PRIVATE ${arithmetic} nlohmann_json::nlohmann_json Threads::Threads)
