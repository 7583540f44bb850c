# Each *_test.py runs the commands and examples as a user would. They are compiled here as one program, plumb, with a
# link to it for each name.

include("${PROJECT_SOURCE_DIR}/examples/cli/targets.cmake")
plumb_add_cli_commands(tested_commands ${cli_command_sources} ${cli_example_sources})
target_link_libraries(tested_commands PRIVATE plumb::compiled)
plumb_add_cli_support(tested_support)
add_executable(tested_program $<TARGET_OBJECTS:tested_commands> $<TARGET_OBJECTS:plumb_compiled>
  $<TARGET_OBJECTS:tested_support>)
target_link_libraries(tested_program PRIVATE plumb::plumb $<TARGET_NAME_IF_EXISTS:plumb::mpi>)
set_target_properties(tested_program PROPERTIES OUTPUT_NAME plumb RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
foreach(source IN LISTS cli_command_sources cli_example_sources)
  cmake_path(GET source STEM name)
  file(CREATE_LINK plumb "${CMAKE_CURRENT_BINARY_DIR}/${name}" SYMBOLIC)
endforeach()

find_program(PYTHON3_PROGRAM python3 REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_test.py)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${scripts})
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "_test\\.py$" "" name ${script})
  add_test(NAME examples/${name} COMMAND "${PYTHON3_PROGRAM}" -B -m unittest -v ${name}_test
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  # The examples take longest: start them first.
  set_tests_properties(examples/${name} PROPERTIES COST 100 ENVIRONMENT "PLUMB_EXAMPLES=${CMAKE_CURRENT_BINARY_DIR}")
  file(STRINGS ${script} long REGEX "@long|assert_typesets")
  if(long)
    set_tests_properties(examples/${name} PROPERTIES LABELS partly_long)
  endif()
endforeach()
