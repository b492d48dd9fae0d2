find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy 1.0 REQUIRED)
find_package(JPEG REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenMP REQUIRED)
find_package(PNG REQUIRED)
find_package(pugixml REQUIRED)
find_package(Threads REQUIRED)
find_package(TIFF REQUIRED)
find_path(CIMG_INCLUDE_DIR CImg.h REQUIRED)
find_path(KISSFFT_INCLUDE_DIR kissfft.hh PATH_SUFFIXES kissfft REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
find_path(STB_INCLUDE_DIR stb_truetype.h PATH_SUFFIXES stb REQUIRED)
find_file(RETINA_FONT_FILE DejaVuSans.ttf REQUIRED
  PATHS /usr/share/fonts /usr/local/share/fonts
  PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts truetype TTF
  DOC "The font that is built into the program for figures")
if(RETINA_X11)
  find_package(X11)
endif()

# Every file that includes CImg.h must see the same configuration.
add_library(cimg INTERFACE)
target_include_directories(cimg SYSTEM INTERFACE ${CIMG_INCLUDE_DIR})
target_link_libraries(cimg INTERFACE PNG::PNG JPEG::JPEG TIFF::TIFF Threads::Threads)
target_compile_definitions(cimg INTERFACE
  cimg_use_png cimg_use_jpeg cimg_use_tiff cimg_use_openmp=0 cimg_verbosity=0 cimg_strict_warnings)
if(RETINA_X11 AND X11_FOUND)
  target_compile_definitions(cimg INTERFACE cimg_display=1)
  target_link_libraries(cimg INTERFACE X11::X11)
else()
  target_compile_definitions(cimg INTERFACE cimg_display=0)
endif()
