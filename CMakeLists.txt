cmake_minimum_required(VERSION 3.21)
project(plumb
  VERSION 0.3.0
  DESCRIPTION "Computer-assisted proofs for semilinear elliptic equations"
  LANGUAGES CXX)

option(PLUMB_INSTALL "Add the rules that install plumb" ${PROJECT_IS_TOP_LEVEL})
option(PLUMB_COMPILED "Add the target plumb::compiled, for quick builds" OFF)
option(PLUMB_MPI "Add the target plumb::mpi, to share a proof among processes" OFF)
option(PLUMB_BUILD_CLI "Build the program plumb (needs nlohmann/json)" OFF)

include(cmake/plumbDependencies.cmake)
if(plumb_MISSING_MESSAGE)
  message(FATAL_ERROR "${plumb_MISSING_MESSAGE}")
endif()

add_library(plumb INTERFACE)
add_library(plumb::plumb ALIAS plumb)
target_compile_features(plumb INTERFACE cxx_std_20)
target_link_libraries(plumb INTERFACE Eigen3::Eigen plumb::mpfi plumb::mpfr plumb::gmp Threads::Threads)

if(PROJECT_IS_TOP_LEVEL)
  target_include_directories(plumb INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
else()
  # As system headers, ours raise no warnings under a consumer's flags.
  target_include_directories(plumb SYSTEM INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>")
endif()

include(cmake/plumbComponents.cmake)
if(PLUMB_MPI)
  plumb_add_mpi()
  if(NOT TARGET plumb::mpi)
    message(FATAL_ERROR "${plumb_NO_MPI_MESSAGE}")
  endif()
endif()
if(PLUMB_COMPILED)
  plumb_add_compiled("${PROJECT_SOURCE_DIR}/cmake")
endif()
if(PLUMB_BUILD_CLI)
  add_subdirectory(examples/cli cli)
endif()

if(PLUMB_INSTALL)
  include(cmake/install.cmake)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/development.cmake)
endif()
