find_package(Catch2 REQUIRED)

# Catch2 3 ships its main(); version 2 has it compiled from the header.
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  set(catch_main Catch2::Catch2WithMain)
else()
  add_library(catch_main STATIC support/catch_main.cpp)
  target_link_libraries(catch_main PUBLIC Catch2::Catch2)
  set(catch_main catch_main)
endif()

# One program per folder, linked with the given layers.
function(retina_tests name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(test_${name} ${sources})
  target_include_directories(test_${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(test_${name} PRIVATE ${ARGN} ${catch_main})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

# Test code is quick to run and slow to optimise.
add_compile_options(-O0)

retina_tests(core retina_core)
retina_tests(analysis retina_analysis)
retina_tests(figures retina_figures PNG::PNG)
