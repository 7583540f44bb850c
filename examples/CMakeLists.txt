# A program for each name of examples/run. It is the command NAME of cli/ alone, or else the single file NAME.cpp.
# Where there are both, the single file is NAME_alone.

set(PLUMB_EXAMPLE_BITS "" CACHE STRING "The one scalar to compile in: 53, 128, 256 or 512. If empty, 53 and 256")

include(cli/targets.cmake)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)
link_libraries(plumb::plumb $<TARGET_NAME_IF_EXISTS:plumb::mpi>)
plumb_add_cli_support(example_support)

# GCC spreads the optimisation of one file over all cores if that is put off until linking.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT CMAKE_BUILD_TYPE)
  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  set(on_all_cores -flto=${cores})
endif()

foreach(source IN LISTS cli_command_sources cli_example_sources)
  cmake_path(GET source STEM name)
  # As a target of its own, the command is compiled at the same time as the support.
  add_library(${name}_driver OBJECT "${source}")
  target_link_libraries(${name}_driver PRIVATE nlohmann_json::nlohmann_json)
  target_compile_options(${name}_driver PRIVATE ${on_all_cores})
  set(objects $<TARGET_OBJECTS:${name}_driver>)
  if(PLUMB_EXAMPLE_BITS)
    target_compile_definitions(${name}_driver PRIVATE CLI_BITS=${PLUMB_EXAMPLE_BITS})
  elseif(EXISTS "${CMAKE_CURRENT_SOURCE_DIR}/cli/commands/${name}_real.cpp")  # Without examples/run to turn to it.
    list(APPEND objects $<TARGET_OBJECTS:${name}_real_driver>)
  endif()
  add_executable(${name} ${objects} $<TARGET_OBJECTS:example_support>)
  target_link_options(${name} PRIVATE ${on_all_cores} -w)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  if(TARGET ${name})
    add_executable(${name}_alone EXCLUDE_FROM_ALL "${source}")
    # Each of these runs for a moment, so a quicker build is worth more than quicker code.
    target_compile_options(${name}_alone PRIVATE $<$<CONFIG:>:-O1>)
  else()
    add_executable(${name} "${source}")
  endif()
endforeach()
