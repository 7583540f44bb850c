# Each *_test.py runs the examples as a user would. They are compiled here as one program, by tests/merge.

if(NOT TARGET example_support)
  add_subdirectory("${PROJECT_SOURCE_DIR}/examples" support EXCLUDE_FROM_ALL)
endif()

file(GLOB sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/examples/*.cpp")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
execute_process(COMMAND "${PROJECT_SOURCE_DIR}/tests/merge" "${CMAKE_CURRENT_BINARY_DIR}" ${sources}
  COMMAND_ERROR_IS_FATAL ANY)
add_library(merged_drivers OBJECT "${CMAKE_CURRENT_BINARY_DIR}/merged.cpp")
target_include_directories(merged_drivers PRIVATE "${PROJECT_SOURCE_DIR}/examples")
target_link_libraries(merged_drivers PRIVATE plumb::compiled nlohmann_json::nlohmann_json)
add_executable(merged $<TARGET_OBJECTS:merged_drivers> $<TARGET_OBJECTS:plumb_compiled>
  $<TARGET_OBJECTS:example_support>)
target_link_libraries(merged PRIVATE plumb::plumb)
set_target_properties(merged PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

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
