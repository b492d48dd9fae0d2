# The entry functions, in two libraries so that the fuzzers of data need not wait for the modules.
add_library(data_targets STATIC data_targets.cpp)
target_link_libraries(data_targets PUBLIC retina_formats)
add_library(model_targets STATIC model_targets.cpp)
target_link_libraries(model_targets PUBLIC retina_virtualretina)

# With any compiler, the tests replay the seeds and the regressions.
add_executable(test_fuzz replay_test.cpp)
target_include_directories(test_fuzz PRIVATE ..)
target_compile_definitions(test_fuzz PRIVATE RETINA_FUZZ_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_options(test_fuzz PRIVATE -O0)
target_link_libraries(test_fuzz PRIVATE data_targets model_targets ${catch_main})
add_test(NAME fuzz COMMAND test_fuzz)

# The readers give libFuzzer its coverage.
if(RETINA_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  foreach(layer core model formats script virtualretina)
    target_compile_options(retina_${layer} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
endif()

# Only that build can link these. Every build declares them, so that the linter finds their source.
function(retina_fuzzers library)
  foreach(name ${ARGN})
    add_executable(fuzz_${name} EXCLUDE_FROM_ALL fuzzer.cpp)
    target_compile_definitions(fuzz_${name} PRIVATE RETINA_FUZZ_TARGET=${name})
    target_link_libraries(fuzz_${name} PRIVATE ${library})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  endforeach()
endfunction()

retina_fuzzers(data_targets csv inr npy stream)
retina_fuzzers(model_targets script xml)
