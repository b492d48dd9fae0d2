cmake_minimum_required(VERSION 3.22)
project(retina VERSION 0.1.0 DESCRIPTION "A retina simulator" LANGUAGES CXX)

option(RETINA_TESTS "Build the tests" ON)
option(RETINA_WERROR "Treat warnings as errors" OFF)
option(RETINA_SANITIZE "Build with ASan and UBSan, and with Clang the fuzzers" OFF)
option(RETINA_X11 "Open live windows, where X11 is found" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The same objects go into the program, the library and the bindings.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
# Without contraction, a result does not depend on which copy of a loop computed it.
add_compile_options(-ffp-contract=off -fno-math-errno)
if(RETINA_WERROR)
  add_compile_options(-Werror)
endif()

# With paths that count from the checkout, a wheel's build reuses the program's objects.
find_program(RETINA_CCACHE ccache)
if(RETINA_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER
    env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${RETINA_CCACHE})
endif()

include(cmake/Dependencies.cmake)
if(RETINA_SANITIZE)
  include(cmake/Sanitizers.cmake)
endif()
add_subdirectory(src)
if(SKBUILD)
  include(cmake/Wheel.cmake)
else()
  include(cmake/Install.cmake)
endif()

if(RETINA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
