# The program plumb and its manual page. No flag here ties it to the processor that builds it.

set(PLUMB_CLI_BITS "53;256" CACHE STRING "The scalars that the program holds: 53, and any of 128, 256 and 512")
if(NOT PLUMB_CLI_BITS MATCHES "^53([;,](128|256|512))*$")
  message(FATAL_ERROR "PLUMB_CLI_BITS is 53 and then any of 128, 256 and 512, as in \"53;256\", not \"${PLUMB_CLI_BITS}\".")
endif()
string(REPLACE ";" "," bits "${PLUMB_CLI_BITS}")

include(targets.cmake)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)
add_compile_options("$<$<CONFIG:>:-O2;-DNDEBUG>" -ffunction-sections -fdata-sections)
link_libraries($<TARGET_NAME_IF_EXISTS:plumb::mpi>)

add_library(plumb_cli_library OBJECT "${PROJECT_SOURCE_DIR}/cmake/compiled_53.cpp")
if(bits MATCHES 256)
  target_sources(plumb_cli_library PRIVATE "${PROJECT_SOURCE_DIR}/cmake/compiled_256.cpp")
endif()
set_target_properties(plumb_cli_library PROPERTIES UNITY_BUILD OFF)
target_link_libraries(plumb_cli_library PRIVATE plumb::plumb nlohmann_json::nlohmann_json)
target_compile_definitions(plumb_cli_library PRIVATE PLUMB_COMPILED)

plumb_add_cli_commands(plumb_cli_commands ${cli_command_sources})
target_compile_definitions(plumb_cli_commands PRIVATE "CLI_BITS=${bits}")
plumb_add_cli_support(plumb_cli_support)

add_executable(plumb_cli $<TARGET_OBJECTS:plumb_cli_library> $<TARGET_OBJECTS:plumb_cli_commands>
  $<TARGET_OBJECTS:plumb_cli_support>)
target_link_libraries(plumb_cli PRIVATE plumb::plumb)
target_link_options(plumb_cli PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--gc-sections>)
# Libraries under CMAKE_PREFIX_PATH are found where they were at the build.
set_target_properties(plumb_cli PROPERTIES OUTPUT_NAME plumb RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}"
  INSTALL_RPATH_USE_LINK_PATH ON)

# The program writes its own manual page, so a build for another machine has none unless it can be run here.
if(NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR)
  set(page "${PROJECT_BINARY_DIR}/plumb.1")
  add_custom_command(TARGET plumb_cli POST_BUILD COMMAND plumb_cli --manual > "${page}" BYPRODUCTS "${page}" VERBATIM)
endif()

if(PLUMB_INSTALL)
  include(GNUInstallDirs)
  install(TARGETS plumb_cli)
  if(page)
    install(FILES "${page}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  endif()
endif()
