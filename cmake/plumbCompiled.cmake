# Defines plumb::compiled from the sources in `folder`. It is built as part of the user's own project, and so by
# the same compiler and with the same flags.
function(plumb_add_compiled folder)
  if(TARGET plumb::compiled)
    return()
  endif()
  add_library(plumb_compiled STATIC EXCLUDE_FROM_ALL "${folder}/compiled_53.cpp" "${folder}/compiled_256.cpp")
  add_library(plumb::compiled ALIAS plumb_compiled)
  set_target_properties(plumb_compiled PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(plumb_compiled PUBLIC plumb::plumb)
  target_compile_definitions(plumb_compiled PUBLIC PLUMB_COMPILED)
  target_precompile_headers(plumb_compiled INTERFACE <plumb/plumb.hpp>)
endfunction()
