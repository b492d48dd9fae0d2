# Everything that is missing is named at once, with its Debian package.
set(missing "")
macro(need found what debian_package)
  if(NOT ${found})
    list(APPEND missing_packages ${debian_package})
    string(APPEND missing "\n  ${what} (${debian_package})")
  endif()
endmacro()

macro(need_package name debian_package)
  find_package(${name} ${ARGN} QUIET)
  need(${name}_FOUND ${name} ${debian_package})
endmacro()

macro(need_header variable header debian_package)
  find_path(${variable} ${header} ${ARGN})
  need(${variable} ${header} ${debian_package})
endmacro()

need_package(CLI11 libcli11-dev)
need_package(fmt libfmt-dev)
need_package(hwy libhwy-dev 1.0)
need_package(JPEG libjpeg-dev)
need_package(nlohmann_json nlohmann-json3-dev)
need_package(NLopt libnlopt-dev)
need_package(OpenMP libomp-dev)
need_package(PNG libpng-dev)
need_package(pugixml libpugixml-dev)
need_package(Threads libc6-dev)
need_package(TIFF libtiff-dev)
need_header(CIMG_INCLUDE_DIR CImg.h cimg-dev)
need_header(KISSFFT_INCLUDE_DIR kissfft.hh libkissfft-dev PATH_SUFFIXES kissfft)
need_header(RANDOM123_INCLUDE_DIR Random123/philox.h librandom123-dev)
need_header(STB_INCLUDE_DIR stb_truetype.h libstb-dev PATH_SUFFIXES stb)
find_file(RETINA_FONT_FILE DejaVuSans.ttf
  PATHS /usr/share/fonts /usr/local/share/fonts
  PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts truetype TTF
  DOC "The font that is built into the program for figures")
need(RETINA_FONT_FILE DejaVuSans.ttf fonts-dejavu-core)
if(SKBUILD)
  need_package(Python python3-dev COMPONENTS Interpreter Development.Module)
endif()
if(missing)
  list(JOIN missing_packages " " missing_packages)
  message(FATAL_ERROR "retina needs these, which were not found:${missing}\n"
    "On Debian or Ubuntu:\n  sudo apt-get install ${missing_packages}")
endif()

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
