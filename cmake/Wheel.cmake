# What the Python package holds beside its .py files.
find_package(pybind11 CONFIG REQUIRED)
pybind11_add_module(_core NO_EXTRAS src/python/core.cpp)
target_link_libraries(_core PRIVATE retina_library)
set_target_properties(_core PROPERTIES INSTALL_RPATH $ORIGIN/lib)

install(TARGETS _core DESTINATION retina)
install(TARGETS retina_library DESTINATION retina/lib)
install(TARGETS retina DESTINATION ${SKBUILD_SCRIPTS_DIR})
install(DIRECTORY include DESTINATION retina)
install(DIRECTORY src/nest/ DESTINATION retina/nest_module)
# The library and the program each seek the examples near themselves.
foreach(prefix retina ${SKBUILD_DATA_DIR})
  install(DIRECTORY retina_scripts input_sequences DESTINATION ${prefix}/share/retina)
endforeach()
install(FILES docs/retina.1 DESTINATION ${SKBUILD_DATA_DIR}/share/man/man1)
