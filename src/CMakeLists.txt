# One library per folder, made of the folder's sources. Each names the layers that it may use.
function(retina_layer name)
  cmake_parse_arguments(LAYER "" "" "USES;PRIVATE" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(retina_${name} STATIC ${sources})
  list(TRANSFORM LAYER_USES PREPEND retina_)
  target_include_directories(retina_${name} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(retina_${name} PUBLIC ${LAYER_USES} fmt::fmt PRIVATE ${LAYER_PRIVATE})
endfunction()

retina_layer(core)
target_include_directories(retina_core SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})

retina_layer(analysis USES core)
target_include_directories(retina_analysis SYSTEM PRIVATE ${KISSFFT_INCLUDE_DIR})
# Packing a complex number's two halves into a vector costs more than it saves.
target_compile_options(retina_analysis PRIVATE -fno-tree-vectorize)

retina_layer(figures USES core PRIVATE PNG::PNG)
target_include_directories(retina_figures SYSTEM PRIVATE ${STB_INCLUDE_DIR})
set_source_files_properties(figures/font.cpp PROPERTIES
  COMPILE_DEFINITIONS RETINA_FONT_FILE="${RETINA_FONT_FILE}" OBJECT_DEPENDS ${RETINA_FONT_FILE})
