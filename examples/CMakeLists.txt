# Each NAME.cpp is a program. What they share is in support/ and is compiled once.

set(PLUMB_EXAMPLE_BITS "" CACHE STRING "The one scalar to compile in: 53, 128, 256 or 512. If empty, 53 and 256")
set(PLUMB_EXAMPLE_RUNNER "" CACHE FILEPATH "The script that builds and runs an example in another scalar")

find_package(CLI11 2 REQUIRED)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)
include_directories(.)
link_libraries($<TARGET_NAME_IF_EXISTS:plumb::mpi>)

# It reads the options and does no more, so it is not worth optimising.
add_library(example_support OBJECT support/command.cpp)
target_link_libraries(example_support PRIVATE plumb::plumb CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_options(example_support PRIVATE -O0)
if(PLUMB_EXAMPLE_RUNNER)
  target_compile_definitions(example_support PRIVATE "EXAMPLE_RUNNER=\"${PLUMB_EXAMPLE_RUNNER}\"")
endif()

# GCC spreads the optimisation of one file over all cores if that is put off until linking.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT CMAKE_BUILD_TYPE)
  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  set(on_all_cores -flto=${cores})
  add_link_options(${on_all_cores} -w)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  # As a target of its own, the driver is compiled at the same time as the support.
  add_library(${name}_driver OBJECT "${source}")
  target_link_libraries(${name}_driver PUBLIC plumb::plumb nlohmann_json::nlohmann_json)
  target_compile_options(${name}_driver PRIVATE ${on_all_cores})
  if(PLUMB_EXAMPLE_BITS)
    target_compile_definitions(${name}_driver PRIVATE EXAMPLE_BITS=${PLUMB_EXAMPLE_BITS})
  endif()
  # The linker keeps the first copy of an inline function, so the optimised object comes first.
  add_executable(${name} $<TARGET_OBJECTS:${name}_driver> $<TARGET_OBJECTS:example_support>)
  target_link_libraries(${name} PRIVATE plumb::plumb)
endforeach()
