# What the program plumb, the programs of examples/run and the tests of both are made of.

find_package(nlohmann_json 3 REQUIRED)
file(GLOB cli_support_sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/*.cpp")
file(GLOB cli_command_sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/commands/*.cpp")
file(GLOB cli_example_sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/examples/*.cpp")

# The objects that read the options. They do no more, so they are not worth optimising. The linker keeps the first
# copy of an inline function, so name them last.
function(plumb_add_cli_support target)
  add_library(${target} OBJECT ${cli_support_sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(${target} PRIVATE plumb::plumb nlohmann_json::nlohmann_json $<TARGET_NAME_IF_EXISTS:plumb::mpi>)
  target_compile_options(${target} PRIVATE -O0)
endfunction()

# plumb_add_cli_commands(TARGET SOURCE...): the commands in one translation unit, which leaves to the sources of
# plumb::compiled what those hold.
function(plumb_add_cli_commands target)
  add_library(${target} OBJECT ${ARGN})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
    UNITY_BUILD_CODE_BEFORE_INCLUDE "#include <plumb/plumb.hpp>")
  target_link_libraries(${target} PRIVATE plumb::plumb nlohmann_json::nlohmann_json)
  target_compile_definitions(${target} PRIVATE PLUMB_COMPILED)
endfunction()
