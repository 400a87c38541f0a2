# libftx, the manual page and bash completion; `cmake --install`; and the .deb that `cpack` makes.
include(GNUInstallDirs)

# The shared library is the part of ftx_core that api/ needs, and exports only what include/ftx/ftx.h declares.
file(GLOB api_sources CONFIGURE_DEPENDS api/*.c)
add_library(libftx SHARED ${api_sources})
set_target_properties(libftx PROPERTIES OUTPUT_NAME ftx VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_compile_options(libftx PRIVATE ${FTX_WARNINGS})
target_link_libraries(libftx PRIVATE ftx_core)
target_link_options(libftx PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/libftx.map)

file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH pc_libdir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/ftx.pc.in ftx.pc @ONLY)

add_custom_command(OUTPUT ftx.1 ftx.bash COMMAND ftx describe > ftx.1 COMMAND ftx describe --bash > ftx.bash DEPENDS ftx
                   COMMENT "Writing the manual page and bash completion")
add_custom_target(manual ALL DEPENDS ftx.1 ftx.bash)

install(TARGETS ftx libftx)
install(DIRECTORY include/ftx TYPE INCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/ftx.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES ${PROJECT_BINARY_DIR}/ftx.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/ftx.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ftx)
install(DIRECTORY proofs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/ftx USE_SOURCE_PERMISSIONS)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC OPTIONAL)
if(FTX_PROOFS)
  install(PROGRAMS ${PROJECT_BINARY_DIR}/ftx-verifier TYPE BIN)
endif()

file(CONFIGURE OUTPUT debian/triggers CONTENT "activate-noawait ldconfig\n")
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ftx project")
set(CPACK_PACKAGE_DESCRIPTION "ftx hardens synchronous circuits against single-event transients, proves that\n\
netlists mask them, and validates each verdict with code extracted from Coq.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "yosys, ghdl")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "coq, graphviz")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/debian/triggers)
include(CPack)
