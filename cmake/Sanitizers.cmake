set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
add_link_options(-fsanitize=address,undefined)

# Unrolled vector code takes minutes a file to compile with a check written out at every load.
# There ASan's checks become calls, and UBSan leaves pointers to ASan.
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  set(is_vector_code "$<IN_LIST:$<TARGET_PROPERTY:NAME>,retina_kernels$<SEMICOLON>retina_modules>")
  add_compile_options(
    "$<${is_vector_code}:SHELL:-mllvm -asan-instrumentation-with-call-threshold=0>"
    "$<${is_vector_code}:-fno-sanitize-address-use-after-scope>"
    "$<${is_vector_code}:-fno-sanitize=null,alignment,pointer-overflow,object-size,bounds>"
    -Wno-pass-failed) # Checked loops cannot be vectorised.
endif()
