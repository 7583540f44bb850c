# The optional targets, both in plumb's own build and for find_package(plumb).

# Defines plumb::mpi, if there is an MPI.
function(plumb_add_mpi)
  if(TARGET plumb::mpi)
    return()
  endif()
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
  if(NOT MPI_CXX_FOUND)
    return()
  endif()
  add_library(plumb_mpi INTERFACE)
  add_library(plumb::mpi ALIAS plumb_mpi)
  target_link_libraries(plumb_mpi INTERFACE plumb::plumb MPI::MPI_CXX)
  target_compile_definitions(plumb_mpi INTERFACE PLUMB_MPI)
endfunction()
set(plumb_NO_MPI_MESSAGE "plumb::mpi needs MPI: install it (Debian package libopenmpi-dev).")

# Defines plumb::compiled from the sources in `folder`. It is built as part of the user's own project, and so by
# the same compiler and with the same flags. It uses plumb::mpi if that is defined.
function(plumb_add_compiled folder)
  if(TARGET plumb::compiled)
    return()
  endif()
  add_library(plumb_compiled STATIC EXCLUDE_FROM_ALL "${folder}/compiled_53.cpp" "${folder}/compiled_256.cpp")
  add_library(plumb::compiled ALIAS plumb_compiled)
  set_target_properties(plumb_compiled PROPERTIES UNITY_BUILD OFF POSITION_INDEPENDENT_CODE ON)
  target_link_libraries(plumb_compiled PUBLIC plumb::plumb $<TARGET_NAME_IF_EXISTS:plumb::mpi>)
  target_compile_definitions(plumb_compiled PUBLIC PLUMB_COMPILED)
  target_precompile_headers(plumb_compiled INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:<plumb/plumb.hpp$<ANGLE-R>>")
endfunction()
