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
retina_layer(model USES core)
retina_layer(formats USES core PRIVATE PNG::PNG JPEG::JPEG TIFF::TIFF)
retina_layer(kernels USES core PRIVATE hwy::hwy)
retina_layer(eye USES model kernels formats)
retina_layer(modules USES eye PRIVATE hwy::hwy)
retina_layer(stimuli USES model formats PRIVATE Threads::Threads)
retina_layer(engine USES modules stimuli PRIVATE OpenMP::OpenMP_CXX)
retina_layer(script USES model)
retina_layer(analysis USES core PRIVATE NLopt::nlopt)
retina_layer(figures USES core PRIVATE PNG::PNG)
retina_layer(recording USES engine formats analysis figures)
retina_layer(run USES recording PRIVATE nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
retina_layer(display USES run PRIVATE cimg)
retina_layer(virtualretina USES run script PRIVATE pugixml::pugixml)
retina_layer(batch USES virtualretina PRIVATE nlohmann_json::nlohmann_json Threads::Threads)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(retina ${cli_sources})
target_link_libraries(retina PRIVATE retina_display retina_batch CLI11::CLI11)
set_target_properties(retina PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The public library shows only what include/retina/ declares.
file(GLOB api_sources CONFIGURE_DEPENDS api/*.cpp)
add_library(retina_library SHARED ${api_sources})
add_library(retina::retina ALIAS retina_library)
target_include_directories(retina_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(retina_library PUBLIC cxx_std_17)
target_link_libraries(retina_library PRIVATE retina_virtualretina OpenMP::OpenMP_CXX)
target_link_options(retina_library PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(retina_library PROPERTIES OUTPUT_NAME retina EXPORT_NAME retina)

target_include_directories(retina_core SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_include_directories(retina_analysis SYSTEM PRIVATE ${KISSFFT_INCLUDE_DIR})
target_include_directories(retina_figures SYSTEM PRIVATE ${STB_INCLUDE_DIR})
# Packing a complex number's two halves into a vector costs more than it saves.
target_compile_options(retina_analysis PRIVATE -fno-tree-vectorize)
set_source_files_properties(analysis/triggered_average.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-ftree-vectorize")
set_source_files_properties(figures/font.cpp PROPERTIES
  COMPILE_DEFINITIONS RETINA_FONT_FILE="${RETINA_FONT_FILE}" OBJECT_DEPENDS ${RETINA_FONT_FILE})
set_source_files_properties(run/manifest.cpp PROPERTIES
  COMPILE_DEFINITIONS RETINA_VERSION="${PROJECT_VERSION}")
target_compile_options(retina_eye PRIVATE -fopenmp-simd)
