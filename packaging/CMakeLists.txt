# What `cmake --install` and CPack take beside the programs: the runtime as a CMake package, and the manual.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gcs)
set(public_headers batch.h instruction.h ops.def plan.h plan_file.h range.h runner.h)
list(TRANSFORM public_headers PREPEND ${PROJECT_SOURCE_DIR}/solver/)

# Programs include <gcs/solver/runner.h>, or "solver/runner.h" as with release 0.1.
install(TARGETS gcs_solver EXPORT gcs-targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${CMAKE_INSTALL_INCLUDEDIR}/gcs)
install(FILES ${public_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/gcs/solver)
install(EXPORT gcs-targets NAMESPACE gcs:: DESTINATION ${package_dir})
write_basic_package_version_file(gcs-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES gcs-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/gcs-config-version.cmake DESTINATION ${package_dir})

install(FILES gcsc.1 gcs-lsp.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs ${PROJECT_SOURCE_DIR}/examples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The gcs project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "compiler for geometric constraints")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "gcsc checks, completes and solves sketches, mechanisms and assemblies in 2D
and 3D, and compiles them to plans. This package has the compiler, its language
server, and the C++ library that runs plans.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
include(CPack)
