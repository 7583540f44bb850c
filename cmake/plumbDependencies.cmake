# Finds what plumb::plumb links, both in plumb's own build and for find_package(plumb).
# Afterwards plumb_MISSING_MESSAGE is empty, or names each package that is missing.

set(plumb_MISSING_MESSAGE "")

# Defines the target plumb::NAME. MPFI ships neither a CMake nor a pkg-config file.
function(_plumb_find_c_library name)
  if(TARGET plumb::${name})
    return()
  endif()
  string(TOUPPER ${name} upper)
  find_path(${upper}_INCLUDE_DIR ${name}.h)
  find_library(${upper}_LIBRARY ${name})
  mark_as_advanced(${upper}_INCLUDE_DIR ${upper}_LIBRARY)
  if(${upper}_INCLUDE_DIR AND ${upper}_LIBRARY)
    add_library(plumb::${name} UNKNOWN IMPORTED)
    set_target_properties(plumb::${name} PROPERTIES
      IMPORTED_LOCATION "${${upper}_LIBRARY}"
      INTERFACE_INCLUDE_DIRECTORIES "${${upper}_INCLUDE_DIR}")
  else()
    string(APPEND plumb_MISSING_MESSAGE "plumb needs ${upper}: install it (Debian package lib${name}-dev), "
      "or add its prefix to CMAKE_PREFIX_PATH.\n")
    set(plumb_MISSING_MESSAGE "${plumb_MISSING_MESSAGE}" PARENT_SCOPE)
  endif()
endfunction()

_plumb_find_c_library(mpfi)
_plumb_find_c_library(mpfr)
_plumb_find_c_library(gmp)

# No request suits both versions: Eigen 5 reads "3.4" as "below 3.5", and 3.4.0 refuses the range 3.4...5.
set(_plumb_eigen_hint "")
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 QUIET NO_MODULE)
  if(Eigen3_FOUND AND Eigen3_VERSION VERSION_LESS 3.4)
    set(_plumb_eigen_hint " ${Eigen3_DIR} has version ${Eigen3_VERSION}.")
  endif()
endif()
if(_plumb_eigen_hint OR NOT TARGET Eigen3::Eigen)
  string(APPEND plumb_MISSING_MESSAGE "plumb needs Eigen 3.4 or 5: install it (Debian package libeigen3-dev), "
    "or add its prefix to CMAKE_PREFIX_PATH.${_plumb_eigen_hint}\n")
endif()

find_package(Threads QUIET)
if(NOT TARGET Threads::Threads)
  string(APPEND plumb_MISSING_MESSAGE "plumb needs the system's thread library.\n")
endif()
