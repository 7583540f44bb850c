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

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME "plumb-${PROJECT_VERSION}")
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "/build/")
  include(CPack)
endif()
