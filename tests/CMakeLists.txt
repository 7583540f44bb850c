# One doctest program holds every *_test.cpp. CTest runs it once for each file.

find_package(doctest 2.4 REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_test.cpp)
add_executable(plumb_tests main.cpp ${sources})
target_include_directories(plumb_tests PRIVATE .)
target_compile_definitions(plumb_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_link_libraries(plumb_tests PRIVATE
  "${GMPXX_LIBRARY}" plumb::plumb doctest::doctest Boost::headers nlohmann_json::nlohmann_json)

# Instantiating the library is most of the compile time, so files that use the same templates share a
# translation unit.
option(PLUMB_UNITY_TESTS "Compile the tests in a few large translation units" ON)
set_target_properties(plumb_tests PROPERTIES UNITY_BUILD ${PLUMB_UNITY_TESTS} UNITY_BUILD_MODE GROUP)

foreach(source IN LISTS sources)
  if(source MATCHES "^(core|interval|linalg|series)/")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP arithmetic)
  else()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP proofs)
  endif()
  string(REGEX REPLACE "_test\\.cpp$" "" name ${source})
  add_test(NAME ${name} COMMAND plumb_tests "--source-file=*tests/${source}" ${PLUMB_DOCTEST_OPTIONS}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
endforeach()
add_test(NAME cases_in_headers COMMAND plumb_tests "--source-file-exclude=*_test.cpp" ${PLUMB_DOCTEST_OPTIONS}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")

option(PLUMB_TEST_EXAMPLES "Test the examples too (needs CLI11, Python and pdflatex)" OFF)
if(PLUMB_TEST_EXAMPLES)
  add_subdirectory(examples)
endif()
