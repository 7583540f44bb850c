# One doctest program holds every *_test.cpp. CTest runs it once for each file.

option(PLUMB_TEST_BOOST "Test the adapter for Boost.Interval too" OFF)
option(PLUMB_TEST_EXAMPLES "Test the examples too (needs Python)" OFF)
option(PLUMB_TEST_COMPILED "Test the compiled target with its loops as for MPI, or else the headers alone" ON)
option(PLUMB_UNITY_TESTS "Compile the tests in a few large translation units" ON)
set(PLUMB_SKIPPED_SUITES long CACHE STRING "The doctest suites that the test of each file leaves out")

find_package(doctest 2.4 REQUIRED)
find_library(GMPXX_LIBRARY gmpxx REQUIRED)

# Instantiating the library is most of the compile time. So the tests and the examples share the compiled
# target, and files that use the same templates share a translation unit. No object waits for another.
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)
set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON)
if(PLUMB_TEST_COMPILED OR PLUMB_TEST_EXAMPLES)
  target_compile_definitions(plumb_compiled PUBLIC PLUMB_MPI)  # This needs no MPI.
  set(library plumb::compiled)
  set(library_objects $<TARGET_OBJECTS:plumb_compiled>)
else()
  set(library plumb::plumb)
endif()
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *_test.cpp)
add_library(test_cases OBJECT main.cpp ${sources})
target_include_directories(test_cases PRIVATE .)
target_compile_definitions(test_cases PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
target_link_libraries(test_cases PRIVATE ${library} doctest::doctest nlohmann_json::nlohmann_json)
if(PLUMB_TEST_BOOST)
  find_package(Boost 1.74 REQUIRED)
  target_link_libraries(test_cases PRIVATE Boost::headers)
else()
  target_compile_definitions(test_cases PRIVATE PLUMB_TEST_WITHOUT_BOOST)
endif()
set_target_properties(test_cases PROPERTIES UNITY_BUILD ${PLUMB_UNITY_TESTS} UNITY_BUILD_MODE GROUP)
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)

# The linker keeps the first copy of an inline function, so the library's objects come first.
add_executable(plumb_tests ${library_objects} $<TARGET_OBJECTS:test_cases>)
target_link_libraries(plumb_tests PRIVATE "${GMPXX_LIBRARY}" plumb::plumb)

function(add_cases name)
  add_test(NAME ${name} COMMAND plumb_tests ${ARGN} WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
endfunction()

foreach(source IN LISTS sources)
  if(source MATCHES "^(interval|matrix|series)/")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP arithmetic)
  else()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP proofs)
  endif()
  string(REGEX REPLACE "_test\\.cpp$" "" name ${source})
  add_cases(${name} "--source-file=*tests/${source}" --test-suite-exclude=${PLUMB_SKIPPED_SUITES})
endforeach()
add_cases(cases_in_headers "--source-file-exclude=*_test.cpp" --test-suite-exclude=${PLUMB_SKIPPED_SUITES})
add_cases(long --test-suite=long)
set_tests_properties(long PROPERTIES LABELS only_long)

if(PLUMB_TEST_EXAMPLES)
  add_subdirectory(examples)
endif()
