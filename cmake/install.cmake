# Installs the headers, the CMake package and the pkg-config file. No installed file holds the prefix,
# so the prefix can be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(DIRECTORY include/plumb DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}" FILES_MATCHING PATTERN "*.hpp")

set(package_dir "${CMAKE_INSTALL_DATADIR}/cmake/plumb")
install(TARGETS plumb EXPORT plumbTargets INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT plumbTargets NAMESPACE plumb:: DESTINATION "${package_dir}")
write_basic_package_version_file(plumbConfigVersion.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES cmake/plumbConfig.cmake cmake/plumbDependencies.cmake cmake/plumbComponents.cmake
  cmake/compiled_53.cpp cmake/compiled_256.cpp
  "${PROJECT_BINARY_DIR}/plumbConfigVersion.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH plumb_include_from_pkgconfig
  "${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/plumb.pc.in plumb.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/plumb.pc" DESTINATION "${CMAKE_INSTALL_DATADIR}/pkgconfig")

# Whoever installs the program may have no checkout, so the manual and the examples to copy come with it.
if(PLUMB_BUILD_CLI)
  file(GLOB single_files examples/*.cpp)
  set(manual_dir "${CMAKE_INSTALL_DATADIR}/doc/plumb")
  install(FILES README.md DESTINATION "${manual_dir}")
  install(DIRECTORY docs DESTINATION "${manual_dir}")
  install(FILES ${single_files} DESTINATION "${manual_dir}/examples")
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The plumb project" CACHE STRING "Who answers for the Debian package")
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Type an equation, and get a theorem: an enclosed true solution, its Morse
index, or a curve with its folds and bifurcations.")
  # The headers need these, which bring the program's libraries too.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev (>= 3.4), libmpfi-dev, libmpfr-dev, libgmp-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "nlohmann-json3-dev")
  if(PLUMB_BUILD_CLI)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  else()
    set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE all)
  endif()
  set(CPACK_PACKAGE_FILE_NAME "plumb-${PROJECT_VERSION}")
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "/build/")
  include(CPack)
endif()
