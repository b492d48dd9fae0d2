find_package(Catch2 REQUIRED)

# Catch2 3 ships its main(); version 2 has it compiled from the header.
if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  set(catch_main Catch2::Catch2WithMain)
else()
  add_library(catch_main STATIC support/catch_main.cpp)
  target_link_libraries(catch_main PUBLIC Catch2::Catch2)
  target_compile_options(catch_main PRIVATE -O0)
  set(catch_main catch_main)
endif()

add_library(test_support STATIC support/plain_evaluator.cpp support/plain_fovea.cpp
  support/simulate.cpp support/workspace.cpp)
target_link_libraries(test_support PUBLIC retina_run retina_script)
target_compile_options(test_support PRIVATE -O1)
set_source_files_properties(support/workspace.cpp PROPERTIES COMPILE_DEFINITIONS
  "RETINA_PROGRAM=\"${PROJECT_BINARY_DIR}/retina\";RETINA_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
set_source_files_properties(support/plain_fovea.cpp PROPERTIES COMPILE_OPTIONS -O2) # It is timed.
add_dependencies(test_support retina)

# One program per folder, linked with the given libraries.
function(retina_tests name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(test_${name} ${sources})
  target_include_directories(test_${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_options(test_${name} PRIVATE -O0) # Quick to run, and slow to optimise.
  target_link_libraries(test_${name} PRIVATE ${ARGN} ${catch_main})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

retina_tests(core retina_core)
retina_tests(analysis retina_analysis)
retina_tests(figures retina_figures PNG::PNG)
retina_tests(script test_support)
retina_tests(stimuli test_support)
retina_tests(modules test_support)
retina_tests(eye test_support)
retina_tests(engine test_support)
retina_tests(program test_support nlohmann_json::nlohmann_json)
retina_tests(batch test_support nlohmann_json::nlohmann_json)
retina_tests(api test_support retina::retina)
retina_tests(manual test_support)
retina_tests(virtualretina test_support nlohmann_json::nlohmann_json)
if(RETINA_X11 AND X11_FOUND)
  retina_tests(windows test_support retina_display)
endif()

add_subdirectory(fuzz)

add_executable(blur_benchmark EXCLUDE_FROM_ALL benchmarks/blur.cpp)
target_link_libraries(blur_benchmark PRIVATE retina_run retina_script cimg)
add_executable(fovea_benchmark EXCLUDE_FROM_ALL benchmarks/fovea.cpp)
target_include_directories(fovea_benchmark PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(fovea_benchmark PRIVATE test_support)
