# The project's own programs. A consumer's build never reads this file.

option(PLUMB_BUILD_EXAMPLES "Build the examples (needs nlohmann/json)" OFF)
option(PLUMB_BUILD_TESTS "Build the tests (needs doctest and nlohmann/json)" OFF)
option(PLUMB_BUILD_BENCHMARKS "Build the benchmarks (needs Arb, Boost and nlohmann/json)" OFF)
if(NOT (PLUMB_BUILD_EXAMPLES OR PLUMB_BUILD_TESTS OR PLUMB_BUILD_BENCHMARKS))
  return()
endif()

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Without a build type, build for speed on this processor.
if(NOT CMAKE_BUILD_TYPE)
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-march=native PLUMB_HAS_MARCH_NATIVE)
  add_compile_options(-O2 $<$<BOOL:${PLUMB_HAS_MARCH_NATIVE}>:-march=native> -DNDEBUG)
endif()

add_compile_options(-Wall -Wextra -Wconversion)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12's AVX intrinsics make an undefined vector by `x = x`, and it warns wherever Eigen inlines one.
  add_compile_options(-Wno-init-self -Wno-maybe-uninitialized)
endif()

find_package(nlohmann_json 3 REQUIRED)

if(PLUMB_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(PLUMB_BUILD_TESTS)
  plumb_add_compiled("${PROJECT_SOURCE_DIR}/cmake")
  enable_testing()
  add_subdirectory(tests)
endif()
if(PLUMB_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
