# What `cmake --install` and the .deb hold.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set_target_properties(retina_library PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
install(TARGETS retina)
install(TARGETS retina_library EXPORT retina INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/retina TYPE INCLUDE)

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
file(CREATE_LINK retina ${PROJECT_BINARY_DIR}/links/corem SYMBOLIC)
install(FILES ${PROJECT_BINARY_DIR}/links/corem TYPE BIN)

install(DIRECTORY retina_scripts input_sequences DESTINATION ${CMAKE_INSTALL_DATADIR}/retina)
install(FILES docs/retina.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN retina.1 EXCLUDE PATTERN __pycache__ EXCLUDE)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/retina)
install(EXPORT retina NAMESPACE retina:: FILE retinaConfig.cmake DESTINATION ${config_folder})
write_basic_package_version_file(retinaConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/retinaConfigVersion.cmake DESTINATION ${config_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The retina project")
set(CPACK_PACKAGE_DESCRIPTION
  "Steps a scripted model of the retina over images, videos or synthetic stimuli.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ffmpeg)
include(CPack)
