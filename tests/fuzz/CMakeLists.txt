# The readers give libFuzzer its coverage.
if(RETINA_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  foreach(layer core model formats script virtualretina)
    target_compile_options(retina_${layer} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
endif()
