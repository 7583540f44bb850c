# The second checker is a project of its own, so that no header of plumb is on its path.
cmake_minimum_required(VERSION 3.21)
project(referee LANGUAGES CXX)

find_library(ARB_LIBRARY NAMES flint-arb arb REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(referee ${sources})
target_compile_features(referee PRIVATE cxx_std_20)
target_compile_options(referee PRIVATE $<$<CONFIG:>:-O2> -Wall -Wextra -Wconversion)
target_link_libraries(referee PRIVATE "${ARB_LIBRARY}" "${FLINT_LIBRARY}" "${GMP_LIBRARY}"
  nlohmann_json::nlohmann_json Threads::Threads)
